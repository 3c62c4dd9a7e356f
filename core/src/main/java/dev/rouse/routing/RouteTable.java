package dev.rouse.routing;

import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An immutable index of rules. A lookup costs one hash probe for each label of the host and each
 * segment of the path, however many rules there are.
 *
 * <p>The exact host is tried first, then wildcards from the longest, then the catch-all. Under each
 * the longest prefix is tried first, and under each prefix the rule with the most headers.
 *
 * @param <T> what a match yields
 */
public final class RouteTable<T> {
  /** Between rules that are otherwise equal: the older route, then the greater name. */
  public static final Comparator<Route> SENIORITY =
      Comparator.comparingLong((Route route) -> route.created().getEpochSecond())
          .thenComparing(Route::key, Comparator.reverseOrder());

  private final Map<String, Prefixes<T>> exact = new HashMap<>();
  private final Map<String, Prefixes<T>> bySuffix = new HashMap<>();
  private final Prefixes<T> anyHost = new Prefixes<>();
  private final int longestSuffix;

  /** Indexes the rules of each value. Of two equal rules, the earlier value's wins. */
  public RouteTable(List<T> values, Function<T, List<Rule>> rulesOf) {
    for (T value : values) {
      for (Rule rule : rulesOf.apply(value)) {
        for (String host : rule.hostsOrAny()) {
          prefixesOf(Hosts.normalize(host)).add(rule, value);
        }
      }
    }
    longestSuffix = bySuffix.keySet().stream().mapToInt(String::length).max().orElse(0);
  }

  /** The value whose rule wins the request, if any matches. */
  public @Nullable T find(Request request) {
    String host = Hosts.normalize(request.host());
    T found = findIn(exact.get(host), request);
    if (found != null) {
      return found;
    }
    // Starting near the end keeps a host of thousands of dots cheap.
    int from = Math.max(1, host.length() - longestSuffix);
    for (int dot = host.indexOf('.', from); dot >= 0; dot = host.indexOf('.', dot + 1)) {
      found = findIn(bySuffix.get(host.substring(dot)), request);
      if (found != null) {
        return found;
      }
    }
    return anyHost.find(request);
  }

  private @Nullable T findIn(@Nullable Prefixes<T> prefixes, Request request) {
    return prefixes == null ? null : prefixes.find(request);
  }

  private Prefixes<T> prefixesOf(String host) {
    if (host.isEmpty()) {
      return anyHost;
    }
    return host.startsWith("*.")
        ? bySuffix.computeIfAbsent(host.substring(1), suffix -> new Prefixes<>())
        : exact.computeIfAbsent(host, name -> new Prefixes<>());
  }
}
