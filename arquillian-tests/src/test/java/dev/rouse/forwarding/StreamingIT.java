package dev.rouse.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class StreamingIT {
  private static final int MIB = 1 << 20;
  private static final byte[] BLOCK = new byte[MIB];

  private static RawApp raw;
  private static App bulk;

  @BeforeAll
  static void start() throws IOException {
    new Random(1).nextBytes(BLOCK);
    raw = new RawApp(Rouse.shared()).wake();
    bulk = new App(Rouse.shared()).route().wake(StreamingIT::serve);
  }

  @AfterAll
  static void stop() throws IOException {
    raw.close();
    bulk.close();
  }

  /** The app sends each part only when the client has the one before, so none may be held back. */
  @ParameterizedTest
  @EnumSource
  void passesTheHeadAndEachEventAtOnce(Door door) throws IOException {
    try (RawClient client = raw.request(door, "GET /events");
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head(
          "HTTP/1.1 200 OK", "Content-Type: text/event-stream", "Transfer-Encoding: chunked");
      assertThat(client.readHead()).contains("text/event-stream");

      for (int i = 0; i < 5; i++) {
        String event = "data: event " + i + "\n\n";
        backend.send(Integer.toHexString(event.length()) + "\r\n" + event + "\r\n");
        client.readThrough(event);
      }
      assertThat(raw.app.inFlight()).isOne();
      backend.send("0\r\n\r\n");
      client.readThrough("0\r\n\r\n");
      raw.app.awaitInFlight(0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void passesEachPartOfAnUploadAtOnce(Door door) throws IOException {
    try (RawClient client = raw.request(door, "POST /", "Transfer-Encoding: chunked");
        RawClient backend = raw.accept()) {
      backend.readHead();
      for (String part : List.of("one", "two")) {
        client.send("3\r\n" + part + "\r\n");
        backend.readThrough(part);
      }
      client.send("0\r\n\r\n");
      backend.readThrough("0\r\n\r\n");
      backend.head("HTTP/1.1 204 No Content");

      assertThat(client.readHead()).startsWith("HTTP/1.1 204");
    }
  }

  @ParameterizedTest
  @EnumSource
  void invitesTheBodyOfAClientThatExpectsIt(Door door) throws IOException {
    try (RawClient client =
            raw.request(door, "PUT /", "Content-Length: 2", "Expect: 100-continue");
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.1 100 Continue");
      assertThat(client.readHead()).startsWith("HTTP/1.1 100");
      client.send("ok");
      assertThat(backend.read(2)).isEqualTo("ok");
      backend.head("HTTP/1.1 204 No Content");

      assertThat(client.readHead()).startsWith("HTTP/1.1 204");
    }
  }

  @Test
  void theEdgeInvitesTheBodyItselfIfTheAppIgnoresExpect() throws IOException {
    try (RawClient client =
            raw.request(Door.EDGE, "PUT /", "Content-Length: 2", "Expect: 100-continue");
        RawClient backend = raw.accept()) {
      assertThat(client.readHead()).startsWith("HTTP/1.1 100");
      client.send("ok");

      assertThat(backend.readThrough("ok")).contains("Expect: 100-continue");
    }
  }

  @Test
  void theEdgeRelaysTrailersBothWays() throws IOException {
    try (RawClient client = raw.request(Door.EDGE, "POST /", "Transfer-Encoding: chunked");
        RawClient backend = raw.accept()) {
      client.send("2;note\r\nup\r\n0\r\nX-Sum: 1\r\nContent-Length: 9\r\n\r\n");
      backend.readHead();
      assertThat(RawApp.readChunks(backend)).isEqualTo("up");
      assertThat(backend.readHead()).isEqualTo("X-Sum: 1\r\n\r\n");
      backend.head("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
      backend.send("4\r\ndown\r\n0\r\nX-Sum: 2\r\n\r\n");

      client.readHead();
      assertThat(RawApp.readChunks(client)).isEqualTo("down");
      assertThat(client.readHead()).isEqualTo("X-Sum: 2\r\n\r\n");
    }
  }

  @ParameterizedTest
  @EnumSource
  void relaysABodyThatEndsWithItsConnection(Door door) throws IOException {
    var response = Rouse.send(raw.app.request(door, "/"));
    try (RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.0 200 OK").send("all of it");
    }
    assertThat(response.join().body()).isEqualTo("all of it");
  }

  @ParameterizedTest
  @CsvSource({"EDGE,/fixed", "EDGE,/chunked", "SERVLET,/fixed", "SERVLET,/chunked"})
  void downloadsFiftyMebibytesIntact(Door door, String path) throws Exception {
    HttpResponse<InputStream> response =
        Rouse.HTTP.send(
            bulk.request(door, path).build(), HttpResponse.BodyHandlers.ofInputStream());

    try (InputStream body = response.body()) {
      assertBlocks(body, 50);
      assertThat(body.read()).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void echoesThirtyTwoUploadsWhileTheyAreSent(Door door) throws Exception {
    Rouse.shared().assumeHas(door);
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      Callable<Void> echo = () -> echo(door, threads);
      for (Future<Void> done : threads.invokeAll(Collections.nCopies(32, echo))) {
        done.get();
      }
    } finally {
      threads.shutdownNow();
    }
    bulk.awaitInFlight(0);
  }

  /** Whatever the kernel's buffers hold, they do not hold a gibibyte. */
  @ParameterizedTest
  @EnumSource
  void holdsTheAppBackWhileTheClientDoesNotRead(Door door) throws Exception {
    AtomicInteger sent = new AtomicInteger();
    CompletableFuture<Void> sending;
    try (RawClient client = raw.request(door, "GET /");
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.1 200 OK", "Content-Length: " + 1024 * MIB);
      sending = CompletableFuture.runAsync(() -> sendBlocks(backend.socket(), 1024, sent));
      client.readHead();
      AtomicInteger before = new AtomicInteger(-1);
      Project.eventually()
          .pollInterval(Duration.ofMillis(300))
          .until(() -> before.getAndSet(sent.get()) == sent.get());

      assertThat(sent.get()).isLessThan(128);
    }
    assertThat(sending).failsWithin(Project.PATIENCE);
    raw.app.awaitInFlight(0);
  }

  @ParameterizedTest
  @EnumSource
  void twoHundredKeepAliveClientsNeedAboutAsManyBackendConnections(Door door) throws Exception {
    Set<Integer> ports = ConcurrentHashMap.newKeySet();
    List<RawClient> clients = new ArrayList<>();
    try (App app = new App(Rouse.shared()).route()) {
      app.wake(
          exchange -> {
            ports.add(exchange.getRemoteAddress().getPort());
            App.reply(exchange, 200, "ok");
          });
      for (int i = 0; i < 200; i++) {
        clients.add(new RawClient(Rouse.shared().port(door)));
      }
      for (int round = 0; round < 10; round++) {
        for (RawClient client : clients) {
          client.head("GET / HTTP/1.1", "Host: " + app.host());
        }
        for (RawClient client : clients) {
          assertThat(client.readThrough("\r\n\r\nok")).startsWith("HTTP/1.1 200");
        }
      }
      assertThat(ports).hasSizeLessThan(220);
    } finally {
      for (RawClient client : clients) {
        client.close();
      }
    }
  }

  private static Void echo(Door door, ExecutorService threads) throws Exception {
    try (RawClient client = new RawClient(Rouse.shared().port(door))) {
      client.head("POST /echo HTTP/1.1", "Host: " + bulk.host(), "Content-Length: " + 20 * MIB);
      // Read from the socket itself, since the client's own reading makes text of every byte.
      InputStream in = new BufferedInputStream(client.socket().getInputStream());
      Future<?> upload = threads.submit(() -> sendBlocks(client.socket(), 20, new AtomicInteger()));
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0 && head.length() < 4096) {
        head.append((char) in.read());
      }
      assertThat(head).startsWith("HTTP/1.1 200");
      assertBlocks(in, 20);
      upload.get();
      return null;
    }
  }

  private static void assertBlocks(InputStream in, int count) throws IOException {
    byte[] block = new byte[MIB];
    for (int i = 0; i < count; i++) {
      assertThat(in.readNBytes(block, 0, MIB)).as("length of block %d", i).isEqualTo(MIB);
      assertThat(Arrays.mismatch(block, BLOCK)).as("first wrong byte of block %d", i).isEqualTo(-1);
    }
  }

  private static void sendBlocks(Socket socket, int count, AtomicInteger sent) {
    try {
      for (; sent.get() < count; sent.incrementAndGet()) {
        socket.getOutputStream().write(BLOCK);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      if (path.equals("/echo")) {
        exchange.sendResponseHeaders(200, 20 * MIB);
        exchange.getRequestBody().transferTo(exchange.getResponseBody());
        return;
      }
      exchange.sendResponseHeaders(200, path.equals("/fixed") ? 50 * MIB : 0);
      for (int i = 0; i < 50; i++) {
        exchange.getResponseBody().write(BLOCK);
      }
    }
  }
}
