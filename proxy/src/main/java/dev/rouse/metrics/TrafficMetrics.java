package dev.rouse.metrics;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.admission.Outcomes;
import dev.rouse.metrics.Metric.Buckets;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.metrics.Metric.Point;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The series of each route. They are not kept in a registry: MicroProfile's counters and histograms
 * must be updated on every request, while these cost nothing until read and go with their route.
 */
final class TrafficMetrics implements MetricSource {
  private final LiveRoutes routes;
  private final Interceptor interceptor;
  private final boolean proxy;

  TrafficMetrics(LiveRoutes routes, Interceptor interceptor, Settings settings) {
    this.routes = routes;
    this.interceptor = interceptor;
    this.proxy = settings.hasRole(Role.PROXY);
  }

  @Override
  public List<Metric> read() {
    if (!proxy) {
      return List.of();
    }
    return List.of(
        Metric.counter(
            "interceptor.request.count",
            "Requests that have ended.",
            outcomes((labels, series) -> new Point(labels, (double) series.count()))),
        Metric.durations(
            "interceptor.request.duration",
            "From a request's arrival to its end, held time included.",
            outcomes(TrafficMetrics::durations)),
        Metric.gauge(
            "interceptor.request.concurrency",
            "Counted requests in flight, held ones included.",
            each(route -> route.counts().inFlight())),
        Metric.counter(
            "interceptor.cold_start.rejections",
            "Requests refused because too many were held.",
            each(LiveRoute::rejections)),
        Metric.gauge(
            "rouse.held.requests", "Requests waiting for a replica.", each(LiveRoute::held)),
        Metric.gauge(
            "rouse.ready.endpoints",
            "Ready endpoints of the route's target.",
            each(route -> route.backend().pods())));
  }

  private Stream<Point> each(ToLongFunction<LiveRoute> value) {
    return routes.all().stream()
        .map(
            route ->
                new Point(Metric.labelsOf(route.route().key()), (double) value.applyAsLong(route)));
  }

  private Stream<Point> outcomes(BiFunction<List<Label>, Outcomes.Series, Point> point) {
    Stream<Map.Entry<List<Label>, Outcomes>> routed =
        routes.all().stream()
            .map(route -> Map.entry(Metric.labelsOf(route.route().key()), route.outcomes()));
    return Stream.concat(Stream.of(Map.entry(Metric.NO_ROUTE, interceptor.unrouted())), routed)
        .flatMap(
            route ->
                route.getValue().read().stream()
                    .map(series -> point.apply(labels(series, route.getKey()), series)));
  }

  private static List<Label> labels(Outcomes.Series series, List<Label> route) {
    List<Label> labels = new ArrayList<>();
    labels.add(new Label("code", Integer.toString(series.status())));
    labels.add(new Label("method", series.method()));
    labels.addAll(route);
    return labels;
  }

  private static Point durations(List<Label> labels, Outcomes.Series series) {
    return new Point(
        labels,
        series.totalSeconds(),
        new Buckets(Outcomes.BUCKETS, series.atMost(), series.count()));
  }
}
