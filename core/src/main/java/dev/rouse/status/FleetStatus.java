package dev.rouse.status;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.autoscaling.Autoscaler;
import dev.rouse.autoscaling.Event;
import dev.rouse.autoscaling.Scaling;
import dev.rouse.demand.Demand;
import dev.rouse.demand.Demands;
import dev.rouse.fleet.WakeRelay;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.status.RouteStatus.State;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** Answers for the whole fleet on any replica with the control or console role. No call blocks. */
@Singleton
public final class FleetStatus {
  private final LiveRoutes routes;
  private final Demands demands;
  private final Autoscaler autoscaler;
  private final WakeRelay relay;
  private final Clock clock;

  @Inject
  FleetStatus(
      LiveRoutes routes, Demands demands, Autoscaler autoscaler, WakeRelay relay, Clock clock) {
    this.routes = routes;
    this.demands = demands;
    this.autoscaler = autoscaler;
    this.relay = relay;
    this.clock = clock;
  }

  /** Every route in service. */
  public List<RouteStatus> all() {
    return routes.all().stream().map(this::describe).toList();
  }

  public Optional<RouteStatus> of(ObjectKey route) {
    return routes.find(route).map(this::describe);
  }

  /** The route's last hundred cold starts and changes of size, the newest first. */
  public List<Event> timeline(ObjectKey route) {
    return autoscaler.timeline(route);
  }

  /** Wakes the route for one cooldown, as a request would. False if there is no such route. */
  public boolean wake(ObjectKey route, String user) {
    boolean exists = routes.find(route).isPresent();
    if (exists) {
      relay.wake(route, user);
    }
    return exists;
  }

  private RouteStatus describe(LiveRoute live) {
    Route route = live.route();
    Demand demand = demands.of(live);
    Scaling scaling = autoscaler.scaling(route.key()).orElse(null);
    int ready = live.backend().pods();
    boolean asked = scaling != null && scaling.wanted() != null && scaling.wanted() > 0;
    State state;
    if (route.options().maintenance().isOn(clock)) {
      state = State.MAINTENANCE;
    } else if (ready > 0) {
      state = State.AWAKE;
    } else {
      state = asked || demand.active() ? State.WAKING : State.ASLEEP;
    }
    return new RouteStatus(route, state, demand, demands.totals(route.key()), ready, scaling);
  }
}
