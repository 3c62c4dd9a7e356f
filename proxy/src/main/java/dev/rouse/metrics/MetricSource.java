package dev.rouse.metrics;

import java.util.List;

/** Some related metrics, read at each scrape or push. {@link Metrics} lists the sources. */
public interface MetricSource {
  List<Metric> read();
}
