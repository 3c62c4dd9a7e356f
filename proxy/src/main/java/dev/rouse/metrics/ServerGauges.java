package dev.rouse.metrics;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.manifest.Problem;
import dev.rouse.metrics.Metric.Point;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The gauges of the server as a whole. */
@Singleton
public final class ServerGauges implements MetricSource {
  /** A gauge without labels, which a container's registry can hold too. */
  public record Gauge(String name, String help, Supplier<Number> value) {
    private Metric read() {
      return Metric.gauge(name, help, Stream.of(new Point(List.of(), value.get().doubleValue())));
    }
  }

  private final List<Gauge> gauges;

  @Inject
  public ServerGauges(
      Lifecycle lifecycle, LiveRoutes routes, Interceptor interceptor, Catalog catalog) {
    gauges =
        List.of(
            new Gauge(
                "rouse.ready",
                "1 while this server is ready, else 0.",
                () -> lifecycle.notReady().isEmpty() ? 1 : 0),
            new Gauge("rouse.routes", "Routes being served.", () -> routes.all().size()),
            new Gauge(
                "rouse.manifest.errors",
                "Errors in the manifests as they are now.",
                () -> catalog.snapshot().problems().stream().filter(Problem::isError).count()),
            new Gauge(
                "rouse.open.requests",
                "Requests not yet ended, counted as demand or not.",
                interceptor::openRequests));
  }

  public List<Gauge> all() {
    return gauges;
  }

  @Override
  public List<Metric> read() {
    return gauges.stream().map(Gauge::read).toList();
  }
}
