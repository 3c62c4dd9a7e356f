package dev.rouse.admission;

import dev.rouse.admission.StandIns.StandIn;
import dev.rouse.headers.LoopDetection;
import dev.rouse.pages.Reply;
import dev.rouse.route.HealthCheck;
import dev.rouse.routing.Paths;
import dev.rouse.routing.Request;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;

/** Where both doors bring their requests. */
@Singleton
public final class Interceptor {
  final Counter open = new Counter();

  private final LiveRoutes routes;
  private final AdmissionSettings settings;
  private final Outcomes unrouted = new Outcomes();
  private volatile boolean draining;

  /** Admits requests to those routes. */
  @Inject
  public Interceptor(LiveRoutes routes, Settings settings) {
    this.routes = routes;
    this.settings = AdmissionSettings.of(settings);
  }

  /** The call for a new request. The door keeps it, and then calls {@link Call#start}. */
  public Call accept(Exchange exchange) {
    return new Call(this, exchange);
  }

  /** The requests that have not finished, counted as demand or not. */
  public long openRequests() {
    return open.read().inFlight();
  }

  /** The statuses and durations of requests that had no route. */
  public Outcomes unrouted() {
    return unrouted;
  }

  /** Fails the probe path from now on, so that load balancers leave. Requests are still served. */
  void beginDraining() {
    draining = true;
  }

  boolean sendsColdStartHeader() {
    return settings.coldStartHeader();
  }

  Admission admit(Request request) {
    if (!routes.isLoaded()) {
      return new Admission.Answer(null, Reply.SERVICE_UNAVAILABLE, false);
    }
    if (!settings.probePath().isEmpty() && settings.probePath().equals(request.path())) {
      return new Admission.Answer(null, draining ? Reply.SERVICE_UNAVAILABLE : Reply.OK, false);
    }
    LiveRoute probed = routes.matchProbe(request);
    LiveRoute route = probed != null ? probed : routes.match(request);
    if (route == null) {
      return new Admission.Answer(null, Reply.NOT_FOUND, false);
    }
    Admission admission = probed != null ? admitProbe(route, request) : admitTo(route, request);
    // Maintenance is just when a Service may be taken down, and its page needs none.
    if (route.destination().problem() != null
        && !(admission instanceof Admission.Answer && route.policy().maintenance().isClosed())) {
      return new Admission.Answer(route, Reply.INTERNAL_SERVER_ERROR, false);
    }
    String loop =
        admission instanceof Admission.Answer ? null : LoopDetection.cause(request, route.hopToken);
    return loop == null ? admission : new Admission.Refuse(route, Reply.LOOP_DETECTED, loop);
  }

  private static Admission admitProbe(LiveRoute route, Request request) {
    // A failing probe would take the maintenance page out of the load balancer.
    if (route.policy().maintenance().isClosed()) {
      return new Admission.Answer(route, Reply.OK, false);
    }
    String prefix =
        route.route().options().healthCheck() instanceof HealthCheck.PathEmbeddedHost check
            ? check.prefix()
            : "";
    return new Admission.Serve(route, Paths.stripPrefix(request.path(), prefix), false);
  }

  private static Admission admitTo(LiveRoute route, Request request) {
    Policy policy = route.policy();
    boolean inMaintenance = policy.maintenance().isClosed();
    boolean shutOut = inMaintenance && !policy.maintenance().admits(request);
    StandIn standIn = policy.standIns().forPath(request);
    if (standIn != null) {
      return standIn.always() || shutOut
          ? new Admission.Answer(route, standIn.page().render(request), false)
          : new Admission.Offer(route, standIn.page());
    }
    StandIn ignored = policy.standIns().forUserAgent(request);
    if (shutOut) {
      return new Admission.Answer(
          route, policy.maintenance().page().render(request), ignored == null);
    }
    return ignored != null
        ? new Admission.Offer(route, ignored.page())
        : new Admission.Serve(route, request.path(), inMaintenance);
  }
}
