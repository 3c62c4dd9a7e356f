package dev.rouse.doors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.budget.MemoryBudget;
import dev.rouse.endpoints.Service;
import dev.rouse.endpoints.Services;
import dev.rouse.listener.ProxyListener;
import dev.rouse.observe.Observers;
import dev.rouse.relay.Relays;
import dev.rouse.route.ColdStart;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Options;
import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import dev.rouse.route.ScalingMetric;
import dev.rouse.route.ServicePort;
import dev.rouse.route.Timeouts;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.transport.Loops;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Sends requests through a door until its code is loaded and compiled, so that the first real ones
 * are not many times slower than the rest. One thread plays client and replica on loopback, with a
 * route and counts of their own: no metric or log sees them.
 */
public final class Rehearsal implements AutoCloseable {
  private static final ObjectKey KEY = new ObjectKey("rouse", "warm-up");
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Settings DEFAULTS = Settings.of(Map.of());
  private static final int PATIENCE_MILLIS = 10_000;

  /** Like real load, this gives each turn of a loop several requests. */
  private static final int CONNECTIONS = 32;

  private static final int PER_EDGE = 1024;

  /** With the usual headers, since code that meets a case for the first time is compiled anew. */
  private static final String OK =
      """
      HTTP/1.1 200 OK\r
      Server: warm-up\r
      Date: Thu, 01 Jan 1970 00:00:00 GMT\r
      Content-Type: text/plain\r
      Connection: keep-alive\r
      """;

  private static final String END = "\r\n\r\n";

  /** Ends each response's body, however the door frames it. */
  private static final String LAST = "!";

  private static final String SIZED = OK + "Content-Length: 1024" + END + ".".repeat(1023) + LAST;
  private static final String CHUNKED =
      OK + "Transfer-Encoding: chunked" + END + "1\r\n" + LAST + "\r\n0" + END;

  /** Nobody else can know it, so no real request is taken for one of these. */
  private final String host = UUID.randomUUID() + ".invalid";

  private final Relays relays;
  private final Services services = new Services(true);
  private final LiveRoutes routes = new LiveRoutes(services, DEFAULTS, Clock.systemUTC());
  private final Tls tls = new Tls(DEFAULTS, routes);
  private final ServerSocket replica = new ServerSocket(0, CONNECTIONS, LOOPBACK);
  private final List<Socket> clients = new ArrayList<>();
  private final List<Socket> backends = new ArrayList<>();
  private final byte[] received = new byte[4096];

  public Rehearsal(Loops loops) throws IOException {
    Observers observers = new Observers(DEFAULTS, Clock.systemUTC());
    relays = new Relays(new Interceptor(routes, DEFAULTS), loops, tls, observers, DEFAULTS);
    replica.setSoTimeout(PATIENCE_MILLIS);
    services.put(service());
    routes.replace(List.of(route()), Documents.NONE);
  }

  /** Rehearses on a private copy of the edge, and returns the number of requests that passed. */
  public static int atEdge(Duration limit, int enough) throws IOException {
    long deadline = System.nanoTime() + limit.toNanos();
    int passed = 0;
    for (long left = limit.toNanos();
        passed < enough && left > 0;
        left = deadline - System.nanoTime()) {
      // The JVM discards compiled code that meets something new, such as a first connection.
      passed += atNewEdge(Duration.ofNanos(left), Math.min(PER_EDGE, enough - passed));
    }
    return passed;
  }

  private static int atNewEdge(Duration limit, int enough) throws IOException {
    try (Loops loops = new Loops(MemoryBudget.of(DEFAULTS));
        Rehearsal rehearsal = new Rehearsal(loops)) {
      ProxyListener edge = new ProxyListener(loops, rehearsal.relays, DEFAULTS);
      try {
        int port = edge.listen(new InetSocketAddress(LOOPBACK, 0), null);
        return rehearsal.run(new InetSocketAddress(LOOPBACK, port), limit, enough);
      } finally {
        edge.drain();
      }
    }
  }

  public String host() {
    return host;
  }

  public Relays relays() {
    return relays;
  }

  /** The door must hand the requests for {@link #host} to {@link #relays}. */
  public int run(InetSocketAddress door, Duration limit, int enough) throws IOException {
    while (clients.size() < CONNECTIONS) {
      clients.add(new Socket(door.getAddress(), door.getPort()));
    }
    String head = " HTTP/1.1\r\nHost: " + host + "\r\nAccept: */*\r\nX-Forwarded-For: ::1";
    String get = "GET /warm/up?a=b" + head + END;
    String bare = "GET / HTTP/1.1\r\nHost: " + host + END;
    String post = "POST /" + head + "\r\nContent-Length: 0" + END;
    long deadline = System.nanoTime() + limit.toNanos();
    int passed = 0;
    for (; passed < enough && deadline - System.nanoTime() > 0; passed += CONNECTIONS) {
      switch (passed / CONNECTIONS % 8) {
        case 0 -> round(post, CHUNKED);
        case 1, 2, 3 -> round(bare, SIZED);
        default -> round(get, SIZED);
      }
    }
    return passed;
  }

  @Override
  public void close() throws IOException {
    tls.close();
    // Retires the replica, so that its pools go.
    routes.replace(List.of(), Documents.NONE);
    services.remove(KEY);
    replica.close();
    for (Socket socket : Stream.concat(clients.stream(), backends.stream()).toList()) {
      socket.close();
    }
  }

  private void round(String request, String response) throws IOException {
    write(clients, request);
    for (int i = 0; i < CONNECTIONS; i++) {
      if (i == backends.size()) {
        backends.add(replica.accept());
      }
      readUntil(END, backends.get(i));
    }
    write(backends, response);
    for (Socket client : clients) {
      readUntil(LAST, client);
    }
  }

  private static void write(List<Socket> sockets, String message) throws IOException {
    byte[] bytes = message.getBytes(US_ASCII);
    for (Socket socket : sockets) {
      socket.getOutputStream().write(bytes);
    }
  }

  private void readUntil(String end, Socket socket) throws IOException {
    socket.setSoTimeout(PATIENCE_MILLIS);
    int length = 0;
    while (!new String(received, 0, length, ISO_8859_1).contains(end)) {
      int count = socket.getInputStream().read(received, length, received.length - length);
      if (count <= 0) {
        throw new EOFException();
      }
      length += count;
    }
  }

  private Service service() {
    int port = replica.getLocalPort();
    return new Service(
        KEY,
        List.of(new Service.Port("http", port, "")),
        null,
        List.of(new Service.Endpoint(LOOPBACK.getHostAddress(), Map.of("http", port))));
  }

  private Route route() {
    return new Route(
        KEY,
        Instant.EPOCH,
        List.of(new Rule(List.of(host), List.of(), List.of())),
        new ServicePort.Named(KEY.name(), "http"),
        new ScalingMetric(BigDecimal.ONE, null),
        Timeouts.GLOBAL,
        ColdStart.HOLD,
        List.of(),
        Options.NONE);
  }
}
