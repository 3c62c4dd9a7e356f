package dev.rouse.microprofile;

import dev.rouse.admin.HealthChecks;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;

/** Rouse's liveness check, for MicroProfile Health. */
@Liveness
@Singleton
final class LivenessCheck implements HealthCheck {
  private final HealthChecks checks;

  @Inject
  LivenessCheck(HealthChecks checks) {
    this.checks = checks;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthResponses.of(checks.liveness());
  }
}
