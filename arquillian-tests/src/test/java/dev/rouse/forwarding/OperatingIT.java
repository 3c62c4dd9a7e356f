package dev.rouse.forwarding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.sun.net.httpserver.HttpsServer;
import dev.rouse.harness.App;
import dev.rouse.harness.Authority;
import dev.rouse.harness.Door;
import dev.rouse.harness.GrpcApp;
import dev.rouse.harness.GrpcApp.Talk;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Has a server of its own, which its last test stops. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OperatingIT {
  private static final String POD = "192.0.2.7:8080";

  private static GrpcCollector collector;
  private static Rouse rouse;
  private static App catchAll;

  @BeforeAll
  static void start() throws IOException {
    collector = new GrpcCollector();
    rouse =
        new Rouse()
            .set("ROUSE_ROLES", "proxy")
            .set("ROUSE_PROBE_PATH", "/lb-check")
            .set("ROUSE_HEADER_TIMEOUT", "2s")
            .set("KEDA_HTTP_DRAIN_TIMEOUT", "0s")
            .set("KEDA_HTTP_LOG_REQUESTS", true)
            .set("OTEL_EXPORTER_OTLP_TRACES_ENABLED", true)
            .set("OTEL_EXPORTER_OTLP_TRACES_PROTOCOL", "grpc")
            .set("OTEL_EXPORTER_OTLP_ENDPOINT", collector.endpoint())
            .set("OTEL_BSP_SCHEDULE_DELAY", 500)
            .set("KEDA_HTTP_TLS_SKIP_VERIFY", true)
            .set("KEDA_HTTP_TLS_MIN_VERSION", "1.3")
            .start();
    catchAll =
        new App(rouse)
            .manifests(
                """
                apiVersion: http.keda.sh/v1beta1
                kind: InterceptorRoute
                metadata: {name: $NAME}
                spec:
                  target: {service: $NAME, port: 80}
                  rules: [{}]
                  scalingMetric: {concurrency: {targetValue: 100}}
                """);
  }

  @AfterAll
  static void stop() {
    rouse.close();
    collector.close();
  }

  @ParameterizedTest
  @EnumSource
  void probesPassAndWakeNothingBesideAColdCatchAll(Door door) {
    assertThat(rouse.admin("/readyz").statusCode()).isEqualTo(200);
    assertThat(rouse.admin("/livez").statusCode()).isEqualTo(200);
    assertThat(rouse.get(door, POD, "/lb-check").statusCode()).isEqualTo(200);

    assertThat(catchAll.requests()).isZero();
  }

  @Test
  void theEdgeClosesOnASilentClientAndOnSlowHeaders() throws IOException {
    try (RawClient silent = new RawClient(rouse.port(Door.EDGE));
        RawClient slow = new RawClient(rouse.port(Door.EDGE)).send("GET / HTTP/1.1\r\nHost: a")) {
      assertThat(silent.readToEnd()).isEmpty();
      assertThat(slow.readToEnd()).isEmpty();
    }
  }

  @Test
  void exportsSpansOverGrpc() {
    String trace = "4bf92f3577b34da6a3ce929d0e0e4736";
    Rouse.send(
            rouse
                .request(Door.EDGE, POD, "/lb-check")
                .header("traceparent", "00-" + trace + "-00f067aa0ba902b7-01"))
        .join();

    Project.eventually()
        .untilAsserted(
            () ->
                assertThat(collector.spans)
                    .filteredOn(
                        span ->
                            HexFormat.of().formatHex(span.getTraceId().toByteArray()).equals(trace))
                    .extracting(Span::getName, Span::getKind)
                    .containsExactly(tuple("GET", Span.SpanKind.SPAN_KIND_SERVER)));
  }

  @ParameterizedTest
  @CsvSource({"TLSv1.3, 200", "TLSv1.2, 502"})
  void takesAnyBackendsCertificateWhenToldToButNoVersionBelowTheLeast(String version, int status)
      throws Exception {
    HttpsServer replica = new Authority().issue("EC", "stranger.test").serve(version);
    try (App app = new App(rouse).appProtocol("https").route()) {
      app.ready(replica.getAddress().getPort());

      assertThat(app.get(Door.EDGE, "/").statusCode()).isEqualTo(status);
    } finally {
      replica.stop(0);
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void sigtermLetsLongAndHeldRequestsTunnelsAndStreamsEnd() throws Exception {
    try (RawApp warm = new RawApp(rouse).wake();
        RawApp cold = new RawApp(rouse);
        GrpcApp replica = new GrpcApp(InsecureServerCredentials.create());
        App grpc = new App(rouse).appProtocol("grpc").route().ready(replica.server.getPort())) {
      List<OpenRequests> open = new ArrayList<>();
      for (Door door : rouse.doors()) {
        open.add(OpenRequests.of(door, warm, cold));
      }
      long doors = open.size();
      ManagedChannel channel = GrpcIT.channel(rouse, grpc);
      Talk talk = new Talk(channel, GrpcApp.ECHO).say("before");
      talk.next();
      cold.app.awaitInFlight(doors);

      rouse.process().handle().destroy();

      Project.eventually().until(() -> rouse.admin("/readyz").statusCode() == 503);
      Project.eventually().until(() -> !accepts(rouse.port(Door.EDGE)));
      if (!rouse.isStandalone()) {
        assertThat(rouse.get(Door.SERVLET, POD, "/lb-check").statusCode()).isEqualTo(503);
      }
      assertThat(List.of(warm.app.inFlight(), cold.app.inFlight(), grpc.inFlight()))
          .containsExactly(2 * doors, doors, 1L);
      cold.wake();
      for (int i = 0; i < doors; i++) {
        cold.answer("200 OK");
      }
      for (OpenRequests requests : open) {
        requests.finish();
      }
      assertThat(talk.say("after").next()).isEqualTo("after");
      assertThat(talk.done().status().isOk()).isTrue();
      assertThat(rouse.process().awaitExit()).isZero();
      channel.shutdownNow();
    }
    assertThat(rouse.log())
        .containsPattern(
            "127\\.0\\.0\\.1:\\d+ - - \\[.{26}] \"GET /long HTTP/1\\.1\" 200 4 \"\" \"\"");
    assertThat(collector.spans)
        .flatMap(Span::getAttributesList)
        .anyMatch(attribute -> attribute.getValue().getStringValue().equals("/long"));
  }

  private record OpenRequests(
      RawClient slow, RawClient slowApp, RawClient tunnel, RawClient tunnelApp, RawClient held) {
    static OpenRequests of(Door door, RawApp warm, RawApp cold) throws Exception {
      RawClient slow = warm.request(door, "GET /long");
      RawClient slowApp = warm.accept();
      slowApp.readHead();
      RawClient tunnel = WebSocketIT.ask(warm, door);
      RawClient tunnelApp = WebSocketIT.agree(warm, "");
      tunnel.readHead();
      return new OpenRequests(slow, slowApp, tunnel, tunnelApp, cold.request(door, "GET /held"));
    }

    void finish() throws IOException {
      try (slow;
          slowApp;
          tunnel;
          tunnelApp;
          held) {
        assertThat(held.readToEnd()).startsWith("HTTP/1.1 200");
        slowApp.head("HTTP/1.1 200 OK", "Content-Length: 4").send("done");
        assertThat(slow.readToEnd()).containsIgnoringCase("Connection: close").endsWith("done");
        tunnel.send("ping");
        tunnelApp.send(tunnelApp.read(4));
        assertThat(tunnel.read(4)).isEqualTo("ping");
      }
    }
  }

  private static boolean accepts(int port) {
    try {
      new RawClient(port).close();
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
