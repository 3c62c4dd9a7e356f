package dev.rouse.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.util.JsonFormat;
import com.sun.net.httpserver.HttpExchange;
import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.FreePorts;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceRequest;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A server as the chart's proxies run it: one role, and metrics on a second port and by OTLP. */
class ProxyRoleIT {
  private static final Rouse ROUSE = new Rouse();
  private static final App COLLECTOR = new App(ROUSE);
  private static final Path CLASSES = Project.scratch("classes").resolve("loaded.log");
  private static volatile String pushed = "{}";

  @BeforeAll
  static void start() {
    int collector = COLLECTOR.listen(FreePorts.next(), ProxyRoleIT::collect);
    ROUSE
        .set("ROUSE_ROLES", "proxy")
        .set("ROUSE_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xlog:class+load:file=" + CLASSES)
        .set("OTEL_PROM_EXPORTER_PORT", FreePorts.next())
        .set("OTEL_EXPORTER_OTLP_METRICS_ENABLED", true)
        .set("OTEL_EXPORTER_OTLP_ENDPOINT", "http://127.0.0.1:" + collector + "/")
        .set("OTEL_EXPORTER_OTLP_HEADERS", "api-key=a%20b+c")
        .set("OTEL_METRIC_EXPORT_INTERVAL", 200)
        .start();
  }

  private static void collect(HttpExchange exchange) throws IOException {
    if (exchange.getRequestURI().getPath().equals("/v1/metrics")
        && "a b+c".equals(exchange.getRequestHeaders().getFirst("api-key"))) {
      pushed =
          new String(
              new GZIPInputStream(exchange.getRequestBody()).readAllBytes(),
              StandardCharsets.UTF_8);
    }
    App.reply(exchange, 200, "{}");
  }

  @AfterAll
  static void stop() {
    ROUSE.close();
    COLLECTOR.close();
  }

  @Test
  void loadsNothingOfTheConsoleOfKubernetesOrOfGrpc() throws IOException {
    assertThat(Files.readAllLines(CLASSES))
        .anyMatch(line -> line.contains(" dev.rouse.admission."))
        .noneMatch(
            Pattern.compile(
                    " (io\\.kubernetes|okhttp3|io\\.grpc|com\\.google\\.protobuf|org\\.apache\\.myfaces|dev\\.rouse\\.(console|kubernetes))\\.")
                .asPredicate());
  }

  @Test
  void warmsTheEdgeUpBeforeItIsReady() {
    assertThat(ROUSE.log())
        .containsPattern("(?s)Warmed the edge up with [1-9]\\d* requests.*Rouse is ready");
  }

  @Test
  void leavesThePortsOfOtherRolesClosed() {
    for (String port : List.of("ROUSE_CONSOLE_PORT", "KEDA_HTTP_SCALER_PORT")) {
      assertThatThrownBy(() -> new RawClient(ROUSE.port(port)).close())
          .isInstanceOf(ConnectException.class);
    }
  }

  @Test
  void theSecondPortServesOnlyMetrics() throws IOException {
    int port = ROUSE.port("OTEL_PROM_EXPORTER_PORT");
    assertThat(RawClient.get(port, "localhost", "/metrics")).contains("rouse_ready 1");
    assertThat(RawClient.get(port, "localhost", "/queue")).startsWith("HTTP/1.1 404");
  }

  @Test
  void pushesWhatOpenTelemetrysOwnSchemaReads() {
    ROUSE.get(Door.EDGE, "nobody.test", "/");
    ROUSE.get(Door.SERVLET, "nobody.test", "/");
    Project.eventually()
        .untilAsserted(
            () ->
                assertThat(pushedDurations())
                    .singleElement()
                    .satisfies(
                        point -> {
                          assertThat(point.getCount()).isEqualTo(2);
                          assertThat(
                                  point.getBucketCountsList().stream()
                                      .mapToLong(Long::longValue)
                                      .sum())
                              .isEqualTo(2);
                          assertThat(point.getBucketCountsCount())
                              .isEqualTo(point.getExplicitBoundsCount() + 1);
                          assertThat(point.getAttributes(0).getValue().getStringValue())
                              .isEqualTo("404");
                        }));
  }

  private static List<HistogramDataPoint> pushedDurations() throws IOException {
    ExportMetricsServiceRequest.Builder request = ExportMetricsServiceRequest.newBuilder();
    JsonFormat.parser().merge(pushed, request);
    return request.getResourceMetricsList().stream()
        .flatMap(resource -> resource.getScopeMetrics(0).getMetricsList().stream())
        .filter(metric -> metric.getName().equals("interceptor.request.duration"))
        .flatMap(metric -> metric.getHistogram().getDataPointsList().stream())
        .toList();
  }
}
