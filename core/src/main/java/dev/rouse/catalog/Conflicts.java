package dev.rouse.catalog;

import dev.rouse.route.HealthCheck;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import dev.rouse.routing.Hosts;
import dev.rouse.routing.Paths;
import dev.rouse.routing.RouteTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the requests that more than one route claims. */
final class Conflicts {
  private Conflicts() {}

  /**
   * Two routes claim exactly the same requests, so that one of them never gets those.
   *
   * @param claim the requests, as in {@code shop.example.com/cart with X-Beta: 1}
   */
  record Conflict(ObjectKey winner, ObjectKey loser, String claim) {}

  static List<Conflict> among(List<Route> routes) {
    Map<String, ObjectKey> owners = new HashMap<>();
    List<Conflict> conflicts = new ArrayList<>();
    for (Route route : routes.stream().sorted(RouteTable.SENIORITY).toList()) {
      for (String claim : claims(route)) {
        ObjectKey owner = owners.putIfAbsent(claim, route.key());
        if (owner != null) {
          conflicts.add(new Conflict(owner, route.key(), claim));
        }
      }
    }
    return conflicts;
  }

  private static Set<String> claims(Route route) {
    Set<String> claims = new LinkedHashSet<>();
    for (Rule rule : route.rules()) {
      String headers = headers(rule);
      for (String written : rule.hostsOrAny()) {
        String host = Hosts.normalize(written);
        for (String prefix : rule.prefixesOrAny()) {
          claims.add((host.isEmpty() ? "*" : host) + "/" + Paths.trim(prefix) + headers);
        }
      }
    }
    if (route.options().healthCheck() instanceof HealthCheck.PathEmbeddedHost probes) {
      claims.add("health checks under /" + Paths.trim(probes.prefix()));
    }
    return claims;
  }

  private static String headers(Rule rule) {
    return rule.headers().isEmpty()
        ? ""
        : rule.headers().stream()
            .map(
                h ->
                    h.name().toLowerCase(Locale.ROOT) + (h.value() == null ? "" : ": " + h.value()))
            .sorted()
            .collect(Collectors.joining(", ", " with ", ""));
  }
}
