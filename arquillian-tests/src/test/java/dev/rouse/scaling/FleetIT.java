package dev.rouse.scaling;

import static dev.rouse.harness.Door.EDGE;
import static dev.rouse.harness.Door.SERVLET;
import static dev.rouse.harness.Project.eventually;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.FreePorts;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** The EAR as scaler and proxy, and a {@code rouse proxy}. Tests that stop one come last. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FleetIT {
  private static final String RATE = "requestRate: {targetValue: 10, window: 1h}";
  private static final String LARGE = "x".repeat(200_000);
  private static final Rouse SCALER = new Rouse();
  private static final Rouse PROXY = new Rouse().standalone();
  private static final App BACKEND = new App(SCALER);
  private static final Semaphore RELEASED = new Semaphore(0);
  private static int backendPort;

  private KedaClient keda = new KedaClient(SCALER);

  @BeforeAll
  static void start() {
    backendPort = BACKEND.listen(FreePorts.next(), FleetIT::answer);
    String peers =
        "127.0.0.1:%d,127.0.0.1:%d"
            .formatted(SCALER.port("KEDA_HTTP_ADMIN_PORT"), PROXY.port("KEDA_HTTP_ADMIN_PORT"));
    SCALER.set("ROUSE_ROLES", "proxy,control").set("ROUSE_PEERS", peers).launch();
    PROXY.set("ROUSE_PEERS", peers).start();
    SCALER.awaitReady();
  }

  private static void answer(HttpExchange exchange) throws IOException {
    switch (exchange.getRequestURI().getPath()) {
      case "/slow" -> RELEASED.acquireUninterruptibly();
      case "/late" -> LockSupport.parkNanos(400_000_000);
      case "/reset" -> throw new IOException("drops the connection");
      default -> exchange.getRequestBody().readAllBytes();
    }
    App.reply(exchange, 200, exchange.getRequestURI().getPath().equals("/large") ? LARGE : "hello");
  }

  @AfterEach
  void hangUp() {
    keda.close();
  }

  @AfterAll
  static void stop() {
    SCALER.close();
    PROXY.close();
    BACKEND.close();
  }

  @Test
  @Order(1)
  void shortRequestsAtTwoProxiesAddUp() {

    route("sum", true, "", RATE);
    request(SCALER, "sum", 300);
    request(PROXY, "sum", 700);
    eventually().until(() -> keda.isActive("sum"));
    // The rate is the total over the time watched, so its inverse grows by a thousandth a second.
    eventually()
        .untilAsserted(() -> assertThat(totalBehindTheRate("sum")).isBetween(970.0, 1030.0));
  }

  @Test
  @Order(1)
  void nothingIsLeftInFlightAfterThousandsOfRequestsGoWrong() throws IOException {
    String impatient = "timeouts: {responseHeader: 200ms, request: 5s}";
    route("rough", true, "", "", impatient);
    route("never", false, "", "", impatient);
    List<String> faults =
        List.of(
            "GET / HTTP/1.1\r\nHost: never.test\r\n\r\n",
            "POST / HTTP/1.1\r\nHost: rough.test\r\nContent-Length: 9\r\n\r\nhalf",
            "GET /large HTTP/1.1\r\nHost: rough.test\r\n\r\n",
            "GET /reset HTTP/1.1\r\nHost: rough.test\r\n\r\n",
            "GET /late HTTP/1.1\r\nHost: rough.test\r\n\r\n",
            "GET / HTTP/1.1\r\nHost: rough.test\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n");
    // Each client leaves two hundred requests later, whatever its own has come to by then.
    Deque<Socket> clients = new ArrayDeque<>();
    for (int n = 0; n < 2016; n++) {
      int port = n / 6 % 2 == 0 ? SCALER.port(n / 12 % 2 == 0 ? EDGE : SERVLET) : PROXY.port(EDGE);
      clients.add(new Socket(InetAddress.getLoopbackAddress(), port));
      clients.getLast().getOutputStream().write(faults.get(n % 6).getBytes(US_ASCII));
      if (n % 6 >= 2 && n % 6 != 4) {
        clients.getLast().setSoTimeout((int) Project.PATIENCE.toMillis());
        assertThat(clients.getLast().getInputStream().read()).isEqualTo('H');
      }
      if (clients.size() > 200) {
        clients.remove().close();
      }
    }
    for (Socket client : clients) {
      client.close();
    }
    eventually().until(() -> !keda.isActive("rough") && !keda.isActive("never"));
    assertThat(keda.metric("rough", "concurrency") + keda.metric("never", "concurrency")).isZero();
    assertThat(PROXY.queue().at("/default~1rough/RequestCount").asInt()).isGreaterThan(500);
  }

  @Test
  @Order(2)
  void aColdRequestAtTheOtherProxyIsPushedAlongItsChain() {
    route("behind", false, "", "");
    route("front", false, "rouse.dev/wakes: behind", "");
    List<Iterator<Boolean>> streams = List.of(keda.activity("front"), keda.activity("behind"));
    assertThat(streams).extracting(Iterator::next).containsOnly(false);
    CompletableFuture<HttpResponse<String>> held = send(PROXY, EDGE, "front", "/");
    streams.forEach(stream -> eventually().until(stream::next));
    eventually().until(() -> keda.metric("front", "concurrency") == 1);
    route("front", true, "", "");
    assertThat(held.join().statusCode()).isEqualTo(200);
    eventually().until(() -> !keda.isActive("front") && !keda.isActive("behind"));
  }

  @Test
  @Order(2)
  void aRequestHeldAtTheOtherProxyMakesTheScalerStartTheApp() {
    try (ScaledApp app = new ScaledApp(SCALER)) {
      app.apply();
      String file = app.name + ".yaml";
      // Only the scaler knows its replica's port, so this proxy's Service leads to the scaler.
      int port = SCALER.port(EDGE);
      PROXY.apply(file, manifests(app.name, "", "", "", port, false));
      CompletableFuture<HttpResponse<String>> held = send(PROXY, EDGE, app.name, "/");
      app.awaitSize(1);

      PROXY.apply(file, manifests(app.name, "", "", "", port, true));
      assertThat(held.join().body()).matches("\\d+ 1");
      app.awaitSize(0);
      PROXY.delete(file);
    }
  }

  @Test
  @Order(3)
  void aNewTargetIsStreamed() {
    route("target", false, "", RATE);
    Iterator<Double> targets = keda.targets("target");
    assertThat(targets.next()).isEqualTo(10);
    route("target", false, "", RATE.replace("10", "25"));
    assertThat(targets.next()).isEqualTo(25);
  }

  @Test
  @Order(4)
  void inMaintenanceTheProxyCountsAndTheScalerReportsNothing() {
    route("closed", true, "rouse.dev/maintenancePageEnabled: 'true'", RATE);
    route("witness", true, "", RATE);
    assertThat(PROXY.get(EDGE, "closed.test", "/").statusCode()).isEqualTo(503);
    request(PROXY, "witness", 1);
    eventually().until(() -> keda.metric("witness", "rate") > 0);
    assertThat(PROXY.queue().at("/default~1closed/RequestCount").asInt()).isOne();
    assertThat(keda.isActive("closed")).isFalse();
    assertThat(keda.metric("closed", "rate")).isZero();
  }

  @Test
  @Order(5)
  void theCapIsSharedAndTheProtocolIsOnlyOnTheAdminPort() {
    route("capped", true, "rouse.dev/maxConcurrencyPerReplica: '4'", "");
    var slow = Stream.generate(() -> send(PROXY, EDGE, "capped", "/slow")).limit(5).toList();
    eventually().until(() -> keda.metric("capped", "concurrency") == 5);
    eventually().until(() -> RELEASED.getQueueLength() == 2);
    RELEASED.release(5);
    assertThat(slow).allMatch(reply -> reply.join().statusCode() == 200);

    assertThat(PROXY.admin("/fleet/counts").body()).contains("capped");
    for (Rouse server : List.of(SCALER, PROXY)) {
      String admin = "127.0.0.1:" + server.port("KEDA_HTTP_ADMIN_PORT");
      for (Door door : server.doors()) {
        assertThat(server.get(door, admin, "/fleet/counts").statusCode()).isEqualTo(404);
      }
    }
  }

  @Test
  @Order(6)
  void aProxyThatHangsKeepsItsLastValuesAndAWakeStillWorks() throws Exception {
    route("busy", true, "", "");
    route("quiet", true, "", "");
    route("cold", false, "", "");
    CompletableFuture<HttpResponse<String>> slow = send(PROXY, EDGE, "busy", "/slow");
    eventually().until(() -> keda.metric("busy", "concurrency") == 1);
    signal("STOP");
    try {
      awaitUnreachable(1);
      assertThat(keda.metric("busy", "concurrency")).isOne();
      eventually().until(() -> keda.isActive("quiet"));
      assertThat(keda.isActive("cold")).isFalse();
      send(SCALER, EDGE, "cold", "/");
      eventually().until(() -> keda.isActive("cold"));
    } finally {
      signal("CONT");
    }
    RELEASED.release();
    assertThat(slow.join().statusCode()).isEqualTo(200);
    eventually().until(() -> !keda.isActive("busy") && !keda.isActive("quiet"));
    route("cold", true, "", "");
  }

  @Test
  @Order(7)
  void aRestartedScalerSeesNoSpikeAndWakesWhatSlept() {
    ScaledApp app = new ScaledApp(SCALER);
    app.apply();
    route("old", true, "", RATE);
    request(PROXY, "old", 200);
    keda.close();
    SCALER.close();
    SCALER.start();
    keda = new KedaClient(SCALER);

    assertThat(keda.isActive("old")).isTrue();
    assertThat(eventually().ignoreExceptions().until(() -> keda.metric("old", "rate"), any -> true))
        .isZero();
    assertThat(app.status(EDGE)).isEqualTo(200);
    app.close();
  }

  @Test
  @Order(8)
  void aDrainingProxyCountsToItsEndAndItsSuccessorStartsFromZero() {
    route("drain", true, "", "");
    CompletableFuture<HttpResponse<String>> first = send(PROXY, EDGE, "drain", "/slow");
    CompletableFuture<HttpResponse<String>> second = send(PROXY, EDGE, "drain", "/slow");
    eventually().until(() -> RELEASED.getQueueLength() == 2);
    PROXY.process().handle().destroy();
    eventually().until(() -> PROXY.admin("/readyz").statusCode() == 503);
    RELEASED.release();
    CompletableFuture.anyOf(first, second).join();
    eventually().until(() -> keda.metric("drain", "concurrency") == 1);
    RELEASED.release();
    PROXY.process().awaitExit();
    assertThat(List.of(first, second)).allMatch(reply -> reply.join().statusCode() == 200);

    awaitUnreachable(1);
    eventually().until(() -> keda.isActive("drain"));
    PROXY.start();
    eventually().until(() -> !keda.isActive("drain"));
    assertThat(keda.metric("old", "rate")).isZero();
    request(PROXY, "old", 1);
    eventually().until(() -> keda.metric("old", "rate") > 0);
  }

  /** A stall between a reading and its time gives a wrong total, so ask until it is right. */
  private double totalBehindTheRate(String route) throws InterruptedException {
    double first = keda.metric(route, "rate");
    long begun = System.nanoTime();
    Thread.sleep(1000);
    double second = keda.metric(route, "rate");
    return (System.nanoTime() - begun) / 1e9 / (1 / second - 1 / first);
  }

  private static void awaitUnreachable(int proxies) {
    eventually()
        .until(
            () ->
                SCALER
                    .admin("/metrics")
                    .body()
                    .contains("\nscaler_pinger_unreachable_pods " + proxies));
  }

  private static void signal(String name) throws Exception {
    String pid = Long.toString(PROXY.process().handle().pid());
    assertThat(new ProcessBuilder("sh", "-c", "kill -s " + name + " " + pid).start().waitFor())
        .isZero();
  }

  private static CompletableFuture<HttpResponse<String>> send(
      Rouse at, Door door, String route, String path) {
    return Rouse.send(at.request(door, route + ".test", path));
  }

  private static void request(Rouse at, String route, int times) {
    for (int i = 0; i < times; i++) {
      assertThat(at.get(EDGE, route + ".test", "/").statusCode()).isEqualTo(200);
    }
  }

  private static void route(String name, boolean awake, String annotations, String metric) {
    route(name, awake, annotations, metric, "");
  }

  /** Gives both servers the route, on concurrency if the metric is empty. */
  private static void route(
      String name, boolean awake, String annotations, String metric, String spec) {
    String yaml = manifests(name, annotations, metric, spec, backendPort, awake);
    PROXY.write(name + ".yaml", yaml);
    SCALER.apply(name + ".yaml", yaml);
    PROXY.awaitReload();
  }

  private static String manifests(
      String name, String annotations, String metric, String spec, int port, boolean awake) {
    return """
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata: {name: %1$s, annotations: {%2$s}}
        spec:
          target: {service: %1$s, port: %3$d}
          rules: [{hosts: [%1$s.test]}]
          scalingMetric: {%4$s}
          %6$s
        ---
        apiVersion: v1
        kind: Service
        metadata: {name: %1$s}
        spec: {ports: [{port: %3$d}], %5$s}
        """
        .formatted(
            name,
            annotations,
            port,
            metric.isEmpty() ? "concurrency: {targetValue: 10}" : metric,
            awake ? "type: ExternalName, externalName: 127.0.0.1" : "",
            spec);
  }
}
