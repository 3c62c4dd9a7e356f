package dev.rouse.edge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.endpoints.Service;
import dev.rouse.endpoints.Services;
import dev.rouse.observe.Observers;
import dev.rouse.relay.Relays;
import dev.rouse.route.Documents;
import dev.rouse.settings.Settings;
import dev.rouse.testing.TestRoute;
import dev.rouse.tls.Tls;
import dev.rouse.wire.Loops;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.awaitility.core.ConditionFactory;

/** The edge in a plain JVM, with one route: app.test, which starts cold. */
final class TestEdge implements AutoCloseable {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Services services = new Services(true);
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final Interceptor interceptor;
  private final int port;

  TestEdge(Loops loops, Map<String, String> values) throws IOException {
    Settings settings = Settings.of(values);
    Clock clock = Clock.systemUTC();
    LiveRoutes routes = new LiveRoutes(services, settings, clock);
    routes.replace(List.of(TestRoute.route("app").build()), Documents.NONE);
    interceptor = new Interceptor(routes, settings);
    Tls tls = new Tls(settings, routes);
    Relays relays = new Relays(interceptor, loops, tls, new Observers(settings, clock), settings);
    Edge edge = new Edge(loops, relays, settings);
    port = edge.listen(new InetSocketAddress(LOOPBACK, 0), UnaryOperator.identity());
    opened.addAll(List.of(edge::drain, loops::close, tls::close));
  }

  /** Makes a replica ready that the test plays itself. */
  ServerSocket wake() throws IOException {
    ServerSocket replica = new ServerSocket(0, 512, LOOPBACK);
    replica.setSoTimeout((int) PATIENCE.toMillis());
    opened.push(replica);
    Service.Endpoint endpoint =
        new Service.Endpoint(LOOPBACK.getHostAddress(), Map.of("http", replica.getLocalPort()));
    services.put(
        new Service(
            TestRoute.key("app"),
            List.of(new Service.Port("http", 80, "")),
            null,
            List.of(endpoint)));
    return replica;
  }

  /** A client's socket, with so small a buffer that what it leaves unread stays with the edge. */
  Socket connect() throws IOException {
    Socket client = SocketChannel.open().socket();
    client.setReceiveBufferSize(16 * 1024);
    client.connect(new InetSocketAddress(LOOPBACK, port));
    return prepare(client);
  }

  Socket accept(ServerSocket replica) throws IOException {
    return prepare(replica.accept());
  }

  long openRequests() {
    return interceptor.openRequests();
  }

  void awaitOpenRequests(long expected) {
    eventually().untilAsserted(() -> assertThat(openRequests()).isEqualTo(expected));
  }

  static ConditionFactory eventually() {
    return await().pollInterval(Duration.ofMillis(10)).atMost(PATIENCE);
  }

  static Socket send(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    return socket;
  }

  static String readHead(Socket socket) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = socket.getInputStream().read();
      if (next < 0) {
        throw new EOFException("Closed after: " + head);
      }
      head.append((char) next);
    }
    return head.toString();
  }

  static String readToEnd(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    for (Closeable each : opened) {
      each.close();
    }
  }

  private Socket prepare(Socket socket) throws IOException {
    socket.setSoTimeout((int) PATIENCE.toMillis());
    socket.setTcpNoDelay(true);
    opened.push(socket);
    return socket;
  }
}
