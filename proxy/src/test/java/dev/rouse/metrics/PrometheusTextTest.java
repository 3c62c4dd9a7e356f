package dev.rouse.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.metrics.Metric.Buckets;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.metrics.Metric.Point;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PrometheusTextTest {
  @Test
  void aHistogramHasItsUnitInItsNameAndEndsAtInfinity() throws IOException {
    Buckets buckets =
        new Buckets(List.of(Duration.ofMillis(5), Duration.ofSeconds(1)), List.of(1L, 2L), 3);
    Point point = new Point(List.of(new Label("code", "200")), 4.25, buckets);
    assertThat(text(Metric.durations("request.duration", "How long.", Stream.of(point))))
        .isEqualTo(
            """
            # HELP request_duration_seconds How long.
            # TYPE request_duration_seconds histogram
            request_duration_seconds_bucket{code="200",le="0.005"} 1
            request_duration_seconds_bucket{code="200",le="1"} 2
            request_duration_seconds_bucket{code="200",le="+Inf"} 3
            request_duration_seconds_sum{code="200"} 4.25
            request_duration_seconds_count{code="200"} 3
            """);
  }

  @Test
  void aCounterEndsInTotalOnce() throws IOException {
    for (String name : List.of("gc", "gc.total")) {
      assertThat(text(Metric.counter(name, "", Stream.of(new Point(List.of(), 12e9)))))
          .endsWith("\ngc_total 12000000000\n");
    }
  }

  @Test
  void aLabelCannotBreakOutOfItsLine() throws IOException {
    Point point = new Point(List.of(new Label("name", "a\"}\n\\")), 1);
    assertThat(text(Metric.gauge("up", "", Stream.of(point))))
        .endsWith("up{name=\"a\\\"}\\n\\\\\"} 1\n");
  }

  private static String text(Metric metric) throws IOException {
    StringWriter out = new StringWriter();
    new PrometheusText(out).write(metric);
    return out.toString();
  }
}
