package dev.rouse.reading;

import dev.rouse.manifest.Field;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Reader;
import dev.rouse.route.Route;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a route from any of its three spellings. */
public final class Routes {
  public static final Reader<Route> READER =
      Reader.of(Routes::read, Kind.HTTP_SCALED_OBJECT, Kind.INTERCEPTOR_ROUTE, Kind.SCALED_OBJECT);

  /** Each pair is an entry in the route table, so a small manifest could fill the heap. */
  private static final int MAX_PAIRS = 100_000;

  private Routes() {}

  /** Whether the object is meant as a route, valid or not. */
  public static boolean isSpeltBy(Manifest manifest) {
    return manifest.kind() == Kind.SCALED_OBJECT
        ? manifest.tree().path("spec").path("triggers").valueStream().anyMatch(Trigger::isHttp)
        : READER.reads(manifest.kind());
  }

  private static Optional<Route> read(Field root) {
    Optional<Route> route = route(root);
    long pairs = route.map(Routes::pairs).orElse(0L);
    if (pairs > MAX_PAIRS) {
      root.get("spec")
          .error(
              "has %d pairs of a host and a path prefix; keep within %d, with a wildcard or shorter prefixes"
                  .formatted(pairs, MAX_PAIRS));
    }
    return route;
  }

  private static long pairs(Route route) {
    return Stream.concat(
            route.rules().stream(),
            route.staticRoutes().stream().flatMap(each -> each.rules().stream()))
        .mapToLong(rule -> (long) rule.hostsOrAny().size() * rule.prefixesOrAny().size())
        .sum();
  }

  private static Optional<Route> route(Field root) {
    return switch (root.manifest().kind()) {
      case HTTP_SCALED_OBJECT -> Optional.of(HttpScaledObjects.route(root));
      case INTERCEPTOR_ROUTE -> Optional.of(InterceptorRoutes.route(root));
      default -> Trigger.route(root);
    };
  }
}
