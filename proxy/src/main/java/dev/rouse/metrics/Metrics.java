package dev.rouse.metrics;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.doors.Doors;
import dev.rouse.fleet.PollStatistics;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Every metric of this server. */
@Singleton
public final class Metrics {
  public static final String PROMETHEUS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final List<MetricSource> sources;

  @Inject
  public Metrics(
      Settings settings,
      LiveRoutes routes,
      Interceptor interceptor,
      PollStatistics polls,
      ServerGauges gauges,
      Doors doors,
      JvmMetrics jvm) {
    ColdStartMetrics coldStarts = new ColdStartMetrics(routes);
    routes.onWake(coldStarts);
    sources =
        List.of(
            new TrafficMetrics(routes, interceptor, settings),
            coldStarts,
            new ScalerMetrics(polls, settings),
            gauges,
            new BudgetMetrics(doors),
            jvm);
  }

  /** Writes them in Prometheus's text format, without holding them all in memory. */
  public void writePrometheus(OutputStream out) throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    PrometheusText text = new PrometheusText(writer);
    for (Metric metric : read()) {
      text.write(metric);
    }
    writer.flush();
  }

  List<Metric> read() {
    return sources.stream().flatMap(source -> source.read().stream()).toList();
  }
}
