package dev.rouse.route;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which requests go to which Service, and what happens while it sleeps. An HTTPScaledObject, an
 * InterceptorRoute and a {@code kedify-http} trigger are three spellings of this.
 *
 * @param created breaks ties between equal rules; the older route wins
 * @param rules alternatives; with none, the route gets no traffic
 */
public record Route(
    ObjectKey key,
    Instant created,
    List<Rule> rules,
    ServicePort target,
    ScalingMetric metric,
    Timeouts timeouts,
    ColdStart coldStart,
    List<StaticRoute> staticRoutes,
    Options options) {

  public Route {
    rules = List.copyOf(rules);
    staticRoutes = List.copyOf(staticRoutes);
  }

  /** The Service that receives the route's traffic. */
  public ObjectKey service() {
    return key.sibling(target.service());
  }

  /** The target, and the fallback if there is one. */
  public List<ServicePort> ports() {
    return coldStart.fallback() == null ? List.of(target) : List.of(target, coldStart.fallback());
  }

  /** The ConfigMaps that the route's pages come from. */
  public Set<ObjectKey> configMaps() {
    Stream<Response> responses =
        Stream.concat(
            Stream.ofNullable(coldStart.placeholder()),
            staticRoutes.stream().map(StaticRoute::response));
    Stream<String> bodies =
        responses.flatMap(
            r ->
                r.body() instanceof Body.FromConfigMap from
                    ? Stream.of(from.name())
                    : Stream.empty());
    Stream<String> pages =
        Stream.of(options.maintenance().page(), options.waitingPage().page())
            .flatMap(page -> Stream.ofNullable(page.configMap()));
    return Stream.concat(bodies, pages).map(key::sibling).collect(Collectors.toUnmodifiableSet());
  }

  /** The Secrets that hold the route's certificate and its maintenance bypass token. */
  public Set<ObjectKey> secrets() {
    return Stream.concat(
            Stream.ofNullable(options.tlsSecretName()),
            Stream.ofNullable(options.maintenance().bypassSecret()))
        .map(key::sibling)
        .collect(Collectors.toUnmodifiableSet());
  }
}
