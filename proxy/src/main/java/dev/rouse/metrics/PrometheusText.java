package dev.rouse.metrics;

import dev.rouse.metrics.Metric.Buckets;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.metrics.Metric.Point;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes metrics in Prometheus's text format, named as OpenTelemetry's exporter names them. */
final class PrometheusText {
  private final Writer out;

  PrometheusText(Writer out) {
    this.out = out;
  }

  void write(Metric metric) throws IOException {
    String name = name(metric);
    out.write("# HELP " + name + " " + escape(metric.help()) + "\n");
    out.write("# TYPE " + name + " " + metric.type().name().toLowerCase(Locale.ROOT) + "\n");
    for (Iterator<Point> points = metric.points().iterator(); points.hasNext(); ) {
      Point point = points.next();
      String labels =
          point.labels().stream().map(PrometheusText::label).collect(Collectors.joining(","));
      Buckets buckets = point.buckets();
      if (buckets == null) {
        sample(name, labels, point.value());
      } else {
        histogram(name, labels, buckets);
        sample(name + "_sum", labels, point.value());
        sample(name + "_count", labels, (double) buckets.count());
      }
    }
  }

  private void histogram(String name, String labels, Buckets buckets) throws IOException {
    String before = labels.isEmpty() ? "le=\"" : labels + ",le=\"";
    for (int i = 0; i < buckets.bounds().size(); i++) {
      String bound = number(buckets.bounds().get(i).toMillis() / 1000.0);
      sample(name + "_bucket", before + bound + '"', buckets.atMost().get(i).doubleValue());
    }
    sample(name + "_bucket", before + "+Inf\"", (double) buckets.count());
  }

  private void sample(String name, String labels, double value) throws IOException {
    out.write(name + (labels.isEmpty() ? "" : "{" + labels + "}") + " " + number(value) + "\n");
  }

  private static String name(Metric metric) {
    String name = metric.name() + (metric.unit().isEmpty() ? "" : "_" + metric.unit());
    name = name.replaceAll("[^A-Za-z0-9_]", "_");
    return metric.type() == Metric.Type.COUNTER && !name.endsWith("_total")
        ? name + "_total"
        : name;
  }

  private static String label(Label label) {
    return label.name() + "=\"" + escape(label.value()).replace("\"", "\\\"") + '"';
  }

  private static String escape(String text) {
    return text.replace("\\", "\\\\").replace("\n", "\\n");
  }

  private static String number(double value) {
    long whole = (long) value;
    return (double) whole == value ? Long.toString(whole) : Double.toString(value);
  }
}
