package dev.rouse.microprofile;

import dev.rouse.admin.HealthChecks;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Rouse's readiness check, for MicroProfile Health. */
@Readiness
@Singleton
final class ReadinessCheck implements HealthCheck {
  private final HealthChecks checks;

  @Inject
  ReadinessCheck(HealthChecks checks) {
    this.checks = checks;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthResponses.of(checks.readiness());
  }
}
