package dev.rouse.admin;

import dev.rouse.lifecycle.Lifecycle;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponse.Status;
import org.eclipse.microprofile.health.Liveness;

/** Rouse's liveness for MicroProfile Health, with the reasons when it is down. */
@Liveness
@Singleton
final class LivenessCheck implements HealthCheck {
  private final Lifecycle lifecycle;

  @Inject
  LivenessCheck(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  @Override
  public HealthCheckResponse call() {
    List<String> reasons = lifecycle.notLive();
    return reasons.isEmpty()
        ? new HealthCheckResponse("live", Status.UP, Optional.empty())
        : new HealthCheckResponse(
            "live", Status.DOWN, Optional.of(Map.of("reason", String.join("; ", reasons))));
  }
}
