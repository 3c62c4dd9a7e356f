package dev.rouse.metrics;

import dev.rouse.fleet.PollStatistics;
import dev.rouse.metrics.Metric.Buckets;
import dev.rouse.metrics.Metric.Point;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import java.util.List;
import java.util.stream.Stream;

/** The add-on's metrics of how the scaler's polls of the proxies go. */
final class ScalerMetrics implements MetricSource {
  private final PollStatistics statistics;
  private final boolean isScaler;

  ScalerMetrics(PollStatistics statistics, Settings settings) {
    this.statistics = statistics;
    this.isScaler = settings.hasRole(Role.CONTROL);
  }

  @Override
  public List<Metric> read() {
    if (!isScaler) {
      return List.of();
    }
    PollStatistics.Reading polls = statistics.read();
    Buckets buckets = new Buckets(PollStatistics.BUCKETS, polls.atMost(), polls.fetches());
    return List.of(
        Metric.durations(
            "scaler.pinger.fetch.duration",
            "How long a proxy took to give its counts.",
            Stream.of(new Point(List.of(), polls.seconds(), buckets))),
        Metric.counter("scaler.pinger.fetch.errors", "Polls that failed.", only(polls.errors())),
        Metric.gauge("scaler.pinger.endpoints", "Proxies in the fleet.", only(polls.proxies())),
        Metric.gauge(
            "scaler.pinger.unreachable_pods",
            "Proxies whose last poll failed.",
            only(polls.unreachable())));
  }

  private static Stream<Point> only(long value) {
    return Stream.of(new Point(List.of(), (double) value));
  }
}
