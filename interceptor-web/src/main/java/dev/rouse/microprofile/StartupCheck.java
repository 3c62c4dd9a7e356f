package dev.rouse.microprofile;

import dev.rouse.admin.HealthChecks;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Startup;

/** Rouse's startup check, for MicroProfile Health. */
@Startup
@Singleton
final class StartupCheck implements HealthCheck {
  private final HealthChecks checks;

  @Inject
  StartupCheck(HealthChecks checks) {
    this.checks = checks;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthResponses.of(checks.startup());
  }
}
