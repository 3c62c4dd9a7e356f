package dev.rouse.admin;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.lifecycle.Lifecycle;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Rouse's three health checks, for the admin port and for a container's own health paths. */
@Singleton
public final class HealthChecks {
  /** What one check found, and why if it is down and its name does not say. */
  public record Result(String name, boolean up, Optional<String> reason) {}

  private final Lifecycle lifecycle;
  private final LiveRoutes routes;

  @Inject
  public HealthChecks(Lifecycle lifecycle, LiveRoutes routes) {
    this.lifecycle = lifecycle;
    this.routes = routes;
  }

  public Result readiness() {
    return unless("ready", lifecycle.notReady());
  }

  public Result liveness() {
    return unless("live", lifecycle.notLive());
  }

  /** Up from the moment that the routes have first been loaded. */
  public Result startup() {
    return new Result("routes-loaded", routes.isLoaded(), Optional.empty());
  }

  private static Result unless(String name, List<String> reasons) {
    return reasons.isEmpty()
        ? new Result(name, true, Optional.empty())
        : new Result(name, false, Optional.of(String.join("; ", reasons)));
  }
}
