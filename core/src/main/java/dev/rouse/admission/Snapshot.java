package dev.rouse.admission;

import dev.rouse.route.Documents;
import dev.rouse.route.HealthCheck;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import dev.rouse.routing.RouteTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The routes at one moment, indexed for each way they are looked up. Nothing changes it once built.
 *
 * @param probes by {@code healthcheckPathPrefix}; absent if no route has one
 * @param byService by target and by fallback
 */
record Snapshot(
    List<LiveRoute> all,
    Map<ObjectKey, LiveRoute> byKey,
    Map<ObjectKey, List<LiveRoute>> byService,
    RouteTable<LiveRoute> table,
    @Nullable RouteTable<LiveRoute> probes,
    Documents documents) {

  /** The routes must be in order of seniority. */
  static Snapshot of(List<LiveRoute> routes, Documents documents) {
    Map<ObjectKey, LiveRoute> byKey = new HashMap<>();
    Map<ObjectKey, List<LiveRoute>> byService = new HashMap<>();
    for (LiveRoute live : routes) {
      Route route = live.route();
      byKey.put(route.key(), live);
      route.ports().stream()
          .map(port -> route.key().sibling(port.service()))
          .forEach(
              service -> byService.computeIfAbsent(service, key -> new ArrayList<>(1)).add(live));
    }
    boolean anyProbes = routes.stream().anyMatch(live -> !probeRules(live).isEmpty());
    return new Snapshot(
        List.copyOf(routes),
        byKey,
        byService,
        new RouteTable<>(routes, live -> live.route().rules()),
        anyProbes ? new RouteTable<>(routes, Snapshot::probeRules) : null,
        documents);
  }

  private static List<Rule> probeRules(LiveRoute live) {
    return live.route().options().healthCheck() instanceof HealthCheck.PathEmbeddedHost check
        ? List.of(new Rule(List.of(), List.of(check.prefix()), List.of()))
        : List.of();
  }
}
