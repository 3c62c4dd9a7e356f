package dev.rouse.metrics;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.admission.WakeListener;
import dev.rouse.metrics.Metric.Buckets;
import dev.rouse.metrics.Metric.Point;
import dev.rouse.route.ObjectKey;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Times each route's cold starts, as this proxy saw them. */
final class ColdStartMetrics implements MetricSource, WakeListener {
  private static final List<Duration> BOUNDS =
      IntStream.of(250, 500, 1000, 2500, 5000, 10_000, 20_000, 30_000, 60_000, 120_000, 300_000)
          .mapToObj(Duration::ofMillis)
          .toList();

  private final LiveRoutes routes;

  /** Weak, so that an entry goes with its route. */
  private final Map<LiveRoute, Point> points = Collections.synchronizedMap(new WeakHashMap<>());

  ColdStartMetrics(LiveRoutes routes) {
    this.routes = routes;
  }

  @Override
  public void wanted(ObjectKey route, Wake wake) {}

  @Override
  public void woke(ObjectKey key, Wake wake, Duration took) {
    List<Long> atMost = BOUNDS.stream().map(bound -> took.compareTo(bound) <= 0 ? 1L : 0L).toList();
    Point one =
        new Point(Metric.labelsOf(key), took.toNanos() / 1e9, new Buckets(BOUNDS, atMost, 1));
    routes.find(key).ifPresent(route -> points.merge(route, one, ColdStartMetrics::sum));
  }

  private static Point sum(Point first, Point second) {
    Buckets some = Objects.requireNonNull(first.buckets());
    Buckets more = Objects.requireNonNull(second.buckets());
    List<Long> atMost =
        IntStream.range(0, BOUNDS.size())
            .mapToObj(bucket -> some.atMost().get(bucket) + more.atMost().get(bucket))
            .toList();
    return new Point(
        first.labels(),
        first.value() + second.value(),
        new Buckets(BOUNDS, atMost, some.count() + more.count()));
  }

  @Override
  public List<Metric> read() {
    return List.of(
        Metric.durations(
            "rouse.cold_start.duration",
            "From the first request that found the route asleep to its first ready endpoint.",
            routes.all().stream().flatMap(route -> Stream.ofNullable(points.get(route)))));
  }
}
