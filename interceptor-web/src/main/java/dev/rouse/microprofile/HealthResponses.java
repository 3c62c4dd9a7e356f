package dev.rouse.microprofile;

import dev.rouse.admin.HealthChecks;
import java.util.Map;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponse.Status;

/** Puts a check's result in the terms of MicroProfile Health. */
final class HealthResponses {
  private HealthResponses() {}

  static HealthCheckResponse of(HealthChecks.Result result) {
    return new HealthCheckResponse(
        result.name(),
        result.up() ? Status.UP : Status.DOWN,
        result.reason().map(reason -> Map.of("reason", reason)));
  }
}
