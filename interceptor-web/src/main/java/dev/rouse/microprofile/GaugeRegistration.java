package dev.rouse.microprofile;

import dev.rouse.lifecycle.Part;
import dev.rouse.metrics.ServerGauges;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.metrics.Metadata;
import org.eclipse.microprofile.metrics.MetricRegistry;

/** Registers the gauges of the server as a whole with MicroProfile Metrics. */
@Singleton
final class GaugeRegistration implements Part {
  private final MetricRegistry registry;
  private final ServerGauges gauges;

  @Inject
  GaugeRegistration(MetricRegistry registry, ServerGauges gauges) {
    this.registry = registry;
    this.gauges = gauges;
  }

  @Override
  public Stage stage() {
    return Stage.FOUNDATION;
  }

  @Override
  public void start() {
    for (ServerGauges.Gauge gauge : gauges.all()) {
      registry.gauge(
          Metadata.builder().withName(gauge.name()).withDescription(gauge.help()).build(),
          gauge.value());
    }
  }

  /** The server removes an application's metrics when it undeploys it. */
  @Override
  public void stop() {}
}
