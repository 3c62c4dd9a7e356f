package dev.rouse.metrics;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.rouse.metrics.Metric.Buckets;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.metrics.Metric.Point;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Writes metrics as an OTLP export request, in that protocol's JSON encoding. */
final class OtlpJson {
  private static final int CUMULATIVE = 2;

  private final JsonGenerator json;
  private final Instant since;
  private final Instant now;

  OtlpJson(OutputStream out, Instant since, Instant now) throws IOException {
    this.json = new JsonFactory().createGenerator(out);
    this.since = since;
    this.now = now;
  }

  /** Writes the whole request, and closes the stream. */
  void write(List<Label> resource, List<Metric> metrics) throws IOException {
    // Closing ends the objects and arrays that are still open.
    try (json) {
      json.writeStartObject();
      json.writeArrayFieldStart("resourceMetrics");
      json.writeStartObject();
      json.writeObjectFieldStart("resource");
      attributes(resource);
      json.writeEndObject();
      json.writeArrayFieldStart("scopeMetrics");
      json.writeStartObject();
      json.writeArrayFieldStart("metrics");
      for (Metric metric : metrics) {
        Iterator<Point> points = metric.points().iterator();
        if (points.hasNext()) {
          metric(metric, points);
        }
      }
    }
  }

  private void metric(Metric metric, Iterator<Point> points) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", metric.name());
    json.writeStringField("description", metric.help());
    json.writeStringField(
        "unit",
        Map.of("seconds", "s", "bytes", "By", "percent", "%")
            .getOrDefault(metric.unit(), metric.unit()));
    json.writeObjectFieldStart(
        switch (metric.type()) {
          case COUNTER -> "sum";
          case GAUGE -> "gauge";
          case HISTOGRAM -> "histogram";
        });
    if (metric.type() != Metric.Type.GAUGE) {
      json.writeNumberField("aggregationTemporality", CUMULATIVE);
    }
    if (metric.type() == Metric.Type.COUNTER) {
      json.writeBooleanField("isMonotonic", true);
    }
    json.writeArrayFieldStart("dataPoints");
    while (points.hasNext()) {
      point(points.next());
    }
    json.writeEndArray();
    json.writeEndObject();
    json.writeEndObject();
  }

  private void point(Point point) throws IOException {
    json.writeStartObject();
    attributes(point.labels());
    json.writeStringField("startTimeUnixNano", since.toEpochMilli() + "000000");
    json.writeStringField("timeUnixNano", now.toEpochMilli() + "000000");
    Buckets buckets = point.buckets();
    json.writeNumberField(buckets == null ? "asDouble" : "sum", point.value());
    if (buckets != null) {
      buckets(buckets);
    }
    json.writeEndObject();
  }

  /** Unlike Prometheus's, these buckets do not include the ones below them. */
  private void buckets(Buckets buckets) throws IOException {
    json.writeStringField("count", Long.toString(buckets.count()));
    json.writeArrayFieldStart("explicitBounds");
    for (Duration bound : buckets.bounds()) {
      json.writeNumber(bound.toMillis() / 1000.0);
    }
    json.writeEndArray();
    json.writeArrayFieldStart("bucketCounts");
    long below = 0;
    for (long atMost : buckets.atMost()) {
      json.writeString(Long.toString(atMost - below));
      below = atMost;
    }
    json.writeString(Long.toString(buckets.count() - below));
    json.writeEndArray();
  }

  private void attributes(List<Label> labels) throws IOException {
    json.writeArrayFieldStart("attributes");
    for (Label label : labels) {
      json.writeStartObject();
      json.writeStringField("key", label.name());
      json.writeObjectFieldStart("value");
      json.writeStringField("stringValue", label.value());
      json.writeEndObject();
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
