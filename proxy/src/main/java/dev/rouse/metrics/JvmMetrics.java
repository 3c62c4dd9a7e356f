package dev.rouse.metrics;

/** MicroProfile's base metrics. A container supplies its own. */
public interface JvmMetrics extends MetricSource {}
