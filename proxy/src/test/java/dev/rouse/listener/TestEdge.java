package dev.rouse.listener;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.budget.MemoryBudget;
import dev.rouse.endpoints.Service;
import dev.rouse.endpoints.Services;
import dev.rouse.observe.Observers;
import dev.rouse.relay.Relays;
import dev.rouse.route.Documents;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.testing.TestRoute;
import dev.rouse.tls.TestCertificate;
import dev.rouse.tls.Tls;
import dev.rouse.tls.TlsLibrary;
import dev.rouse.transport.Loops;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLSocket;
import org.awaitility.core.ConditionFactory;

/** The listener in a plain JVM, with two routes that start cold: app.test and calm.test. */
final class TestEdge implements AutoCloseable {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Services services = new Services(true);
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final Interceptor interceptor;
  private final Loops loops;
  private final Tls tls;
  private final int port;

  TestEdge(Map<String, String> values) throws IOException {
    this(values, MemoryBudget.of(Settings.of(values)));
  }

  TestEdge(Map<String, String> values, MemoryBudget budget) throws IOException {
    Settings settings = Settings.of(values);
    Clock clock = Clock.systemUTC();
    LiveRoutes routes = new LiveRoutes(services, settings, clock);
    routes.replace(
        List.of(TestRoute.route("app").build(), TestRoute.route("calm").build()), Documents.NONE);
    interceptor = new Interceptor(routes, settings);
    loops = new Loops(budget);
    tls = new Tls(settings, routes);
    Relays relays = new Relays(interceptor, loops, tls, new Observers(settings, clock), settings);
    ProxyListener listener = new ProxyListener(loops, relays, settings);
    port =
        listener.listen(
            new InetSocketAddress(LOOPBACK, 0), settings.get(TlsSettings.ENABLED) ? tls : null);
    opened.addAll(List.of(listener::drain, loops::close, tls::close));
  }

  /** An edge that speaks only TLS, with that certificate, whose files it writes to the folder. */
  static TestEdge secure(TestCertificate own, Path folder) throws Exception {
    return new TestEdge(
        Map.of(
            "KEDA_HTTP_PROXY_TLS_ENABLED", "true",
            "KEDA_HTTP_PROXY_TLS_CERT_PATH",
                Files.writeString(folder.resolve("tls.crt"), own.certificatePem()).toString(),
            "KEDA_HTTP_PROXY_TLS_KEY_PATH",
                Files.writeString(folder.resolve("tls.key"), own.keyPem()).toString()));
  }

  Loops loops() {
    return loops;
  }

  TlsLibrary tlsLibrary() {
    return tls.library();
  }

  /** Makes a replica of app.test ready that the test plays itself. */
  ServerSocket wake() throws IOException {
    return wake("app", "http", new ServerSocket(0, 512, LOOPBACK));
  }

  ServerSocket wake(String route, String appProtocol, ServerSocket replica) throws IOException {
    replica.setSoTimeout((int) PATIENCE.toMillis());
    opened.push(replica);
    var endpoint =
        new Service.Endpoint(LOOPBACK.getHostAddress(), Map.of("http", replica.getLocalPort()));
    services.put(
        new Service(
            TestRoute.key(route),
            List.of(new Service.Port("http", 80, appProtocol)),
            null,
            List.of(endpoint)));
    return replica;
  }

  SSLSocket connect(TestCertificate trusted) throws Exception {
    return (SSLSocket)
        trusted.context().getSocketFactory().createSocket(connect(), "app.test", port, true);
  }

  /** Waits until nothing is charged to the budget, once the test's own sockets are closed. */
  void assertAllMemoryReturns() throws IOException {
    while (opened.peek() instanceof Socket || opened.peek() instanceof ServerSocket) {
      opened.pop().close();
    }
    awaitOpenRequests(0);
    eventually().untilAsserted(() -> assertThat(loops.budget().used()).isZero());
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

  /** Writes to the socket in the background, until it closes. */
  static void fill(Socket socket) {
    new Thread(
            () -> {
              try {
                while (!socket.isClosed()) {
                  socket.getOutputStream().write(new byte[1 << 16]);
                }
              } catch (IOException closed) {
                // The test is over.
              }
            })
        .start();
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
    try {
      assertAllMemoryReturns();
    } finally {
      for (Closeable each : opened) {
        each.close();
      }
    }
  }

  private Socket prepare(Socket socket) throws IOException {
    socket.setSoTimeout((int) PATIENCE.toMillis());
    socket.setTcpNoDelay(true);
    opened.push(socket);
    return socket;
  }
}
