package dev.rouse.metrics;

import dev.rouse.route.ObjectKey;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One metric at one moment. Its points are read as they are written out, so once only.
 *
 * @param name as OpenTelemetry has it, with dots and without the unit
 * @param unit as Prometheus spells it, such as "seconds"; empty if there is none
 */
public record Metric(String name, Type type, String unit, String help, Stream<Point> points) {
  /** The labels of requests that matched no route. */
  static final List<Label> NO_ROUTE = labelsOf("", "");

  public enum Type {
    COUNTER,
    GAUGE,
    HISTOGRAM
  }

  public record Label(String name, String value) {}

  /**
   * One series.
   *
   * @param value of a histogram, the sum
   */
  public record Point(List<Label> labels, double value, @Nullable Buckets buckets) {
    public Point(List<Label> labels, double value) {
      this(labels, value, null);
    }
  }

  /** For each bound, the observations that were no greater, and then all of them. */
  public record Buckets(List<Duration> bounds, List<Long> atMost, long count) {}

  static Metric counter(String name, String help, Stream<Point> points) {
    return new Metric(name, Type.COUNTER, "", help, points);
  }

  static Metric gauge(String name, String help, Stream<Point> points) {
    return new Metric(name, Type.GAUGE, "", help, points);
  }

  static Metric durations(String name, String help, Stream<Point> points) {
    return new Metric(name, Type.HISTOGRAM, "seconds", help, points);
  }

  static List<Label> labelsOf(ObjectKey route) {
    return labelsOf(route.name(), route.namespace());
  }

  private static List<Label> labelsOf(String name, String namespace) {
    return List.of(new Label("route_name", name), new Label("route_namespace", namespace));
  }
}
