package dev.rouse.doors;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.endpoints.Service;
import dev.rouse.endpoints.Services;
import dev.rouse.route.Documents;
import dev.rouse.settings.Settings;
import dev.rouse.testing.TestRoute;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The edge in a plain JVM, for what would otherwise need a server of its own. */
class DoorsTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Services services = new Services(true);
  private Interceptor interceptor;
  private Doors doors;
  private int port;

  @BeforeEach
  void start() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    Settings settings = Settings.of(Map.of("KEDA_HTTP_PROXY_PORT", "" + port));
    LiveRoutes routes = new LiveRoutes(services, settings, Clock.systemUTC());
    routes.replace(
        List.of(TestRoute.route("app").build(), TestRoute.route("twin").build()), Documents.NONE);
    interceptor = new Interceptor(routes, settings);
    doors = new Doors(settings, interceptor, routes, Clock.systemUTC());
    doors.start();
  }

  @AfterEach
  void stop() {
    doors.stop();
  }

  @Test
  void theWarmUpGetsRequestsThrough() throws IOException {
    assertThat(Rehearsal.atEdge(PATIENCE, 500)).isGreaterThanOrEqualTo(500);
  }

  @Test
  void aRequestStillHeldAtTheStopGets503() throws IOException {
    try (Socket client = request("app")) {
      await().atMost(PATIENCE).until(() -> interceptor.openRequests() == 1);
      assertThat(doors.drain()).isNotDone();

      doors.stop();

      assertThat(new String(client.getInputStream().readNBytes(12), US_ASCII)).endsWith("503");
      assertThat(interceptor.openRequests()).isZero();
    }
  }

  @Test
  void aResponseStillUnderWayAtTheStopIsCutShort() throws IOException {
    try (ServerSocket replica = listen()) {
      services.put(service("app", "127.0.0.1", replica));
      try (Socket client = request("app");
          Socket backend = replica.accept()) {
        String begun = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n";
        backend.getOutputStream().write(begun.getBytes(US_ASCII));
        assertThat(client.getInputStream().read()).isEqualTo('H');
        assertThat(doors.drain()).isNotDone();

        doors.stop();

        assertThat(new String(client.getInputStream().readAllBytes(), US_ASCII))
            .endsWith("half\r\n");
        assertThat(interceptor.openRequests()).isZero();
      }
    }
  }

  @Test
  void dialsAServiceByItsName() throws IOException {
    try (ServerSocket replica = listen()) {
      services.put(service("app", "localhost", replica));
      try (Socket client = request("app");
          Socket backend = replica.accept()) {
        assertAnswers(backend, client);
      }
    }
  }

  @Test
  void servicesThatLeadToOnePodShareItsConnections() throws IOException {
    try (ServerSocket replica = listen()) {
      services.put(service("app", "127.0.0.1", replica));
      services.put(service("twin", "127.0.0.1", replica));
      try (Socket client = request("app");
          Socket backend = replica.accept()) {
        assertAnswers(backend, client);
        ask(client, "twin");
        assertAnswers(backend, client);
      }
    }
  }

  @Test
  void aNewPodAtAnOldAddressGetsNewConnectionsAndTheOldOnesClose() throws IOException {
    try (ServerSocket replica = listen()) {
      services.put(service("app", "127.0.0.1", replica));
      try (Socket client = request("app");
          Socket old = replica.accept()) {
        assertAnswers(old, client);
        services.remove(TestRoute.key("app"));
        services.put(service("app", "127.0.0.1", replica));
        ask(client, "app");
        try (Socket fresh = replica.accept()) {
          assertAnswers(fresh, client);
        }
        assertThat(old.getInputStream().read()).isEqualTo(-1);
      }
    }
  }

  private static ServerSocket listen() throws IOException {
    ServerSocket replica = new ServerSocket(0, 1, LOOPBACK);
    replica.setSoTimeout((int) PATIENCE.toMillis());
    return replica;
  }

  private static Service service(String name, String host, ServerSocket replica) {
    return new Service(
        TestRoute.key(name),
        List.of(new Service.Port("http", 80, "")),
        null,
        List.of(new Service.Endpoint(host, Map.of("http", replica.getLocalPort()))));
  }

  private Socket request(String route) throws IOException {
    Socket client = new Socket(LOOPBACK, port);
    client.setSoTimeout((int) PATIENCE.toMillis());
    ask(client, route);
    return client;
  }

  private static void ask(Socket client, String route) throws IOException {
    String head = "GET / HTTP/1.1\r\nHost: " + route + ".test\r\n\r\n";
    client.getOutputStream().write(head.getBytes(US_ASCII));
  }

  private static void assertAnswers(Socket backend, Socket client) throws IOException {
    backend.setSoTimeout((int) PATIENCE.toMillis());
    assertThat(readHead(backend)).startsWith("GET / ");
    backend.getOutputStream().write("HTTP/1.1 204 None\r\n\r\n".getBytes(US_ASCII));
    assertThat(readHead(client)).startsWith("HTTP/1.1 204");
  }

  private static String readHead(Socket socket) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = socket.getInputStream().read();
      assertThat(next).as("the byte after %s", head).isNotNegative();
      head.append((char) next);
    }
    return head.toString();
  }
}
