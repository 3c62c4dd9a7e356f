package dev.rouse.microprofile;

import dev.rouse.metrics.JvmMetrics;
import dev.rouse.metrics.Metric;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.metrics.Metric.Point;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.microprofile.metrics.Counter;
import org.eclipse.microprofile.metrics.Gauge;
import org.eclipse.microprofile.metrics.MetricID;
import org.eclipse.microprofile.metrics.MetricRegistry;
import org.eclipse.microprofile.metrics.MetricUnits;
import org.eclipse.microprofile.metrics.annotation.RegistryScope;

/** The gauges and counters in which the container describes the JVM. */
@Singleton
final class RegisteredMetrics implements JvmMetrics {
  private final MetricRegistry registry;

  @Inject
  RegisteredMetrics(@RegistryScope(scope = MetricRegistry.BASE_SCOPE) MetricRegistry registry) {
    this.registry = registry;
  }

  @Override
  public List<Metric> read() {
    Map<String, List<Point>> gauges = new TreeMap<>();
    Map<String, List<Point>> counters = new TreeMap<>();
    registry
        .getMetrics()
        .forEach(
            (id, metric) -> {
              if (metric instanceof Gauge<?> gauge) {
                add(gauges, id, gauge.getValue());
              } else if (metric instanceof Counter counter) {
                add(counters, id, counter.getCount());
              }
            });
    return Stream.concat(
            describe(gauges, Metric.Type.GAUGE), describe(counters, Metric.Type.COUNTER))
        .toList();
  }

  private static void add(Map<String, List<Point>> byName, MetricID id, Number value) {
    byName
        .computeIfAbsent(id.getName(), name -> new ArrayList<>())
        .add(new Point(labels(id), value.doubleValue()));
  }

  private Stream<Metric> describe(Map<String, List<Point>> byName, Metric.Type type) {
    return byName.keySet().stream()
        .map(registry::getMetadata)
        .map(
            about ->
                new Metric(
                    about.getName(),
                    type,
                    about.unit().filter(unit -> !unit.equals(MetricUnits.NONE)).orElse(""),
                    about.description().orElse(""),
                    byName.getOrDefault(about.getName(), List.of()).stream()));
  }

  /** Without the tags that the server adds, as the add-on's series have none. */
  private static List<Label> labels(MetricID id) {
    return id.getTagsAsList().stream()
        .filter(tag -> !tag.getTagName().startsWith("mp_"))
        .map(tag -> new Label(tag.getTagName(), tag.getTagValue()))
        .toList();
  }
}
