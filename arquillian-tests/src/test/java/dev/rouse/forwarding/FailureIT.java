package dev.rouse.forwarding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.FreePorts;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FailureIT {
  private static RawApp raw;
  private static RawApp cold;

  @BeforeAll
  static void start() throws IOException {
    raw = new RawApp(Rouse.shared()).wake();
    cold = new RawApp(Rouse.shared());
  }

  @AfterAll
  static void stop() throws IOException {
    raw.close();
    cold.close();
  }

  @ParameterizedTest
  @CsvSource({"EDGE,0", "EDGE,100", "EDGE,200000", "SERVLET,0", "SERVLET,100"})
  void uncountsAHeldClientThatLeaves(Door door, int bodyLength) throws IOException {
    try (RawClient client = cold.request(door, "POST /", "Content-Length: " + bodyLength)) {
      client.send("x".repeat(bodyLength));
      cold.app.awaitInFlight(1);
    }
    cold.app.awaitInFlight(0);
  }

  @ParameterizedTest
  @EnumSource
  void releasesTheAppWhenAClientLeavesBeforeTheResponse(Door door) throws IOException {
    try (RawClient client = raw.request(door, "GET /");
        RawClient backend = raw.accept()) {
      backend.readHead();
      client.socket().close();

      assertThat(backend.readToEnd()).isEmpty();
      raw.app.awaitInFlight(0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void releasesTheAppWhenAClientLeavesASilentStream(Door door) throws IOException {
    try (RawClient client = raw.request(door, "GET /");
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
      client.readHead();
      client.socket().close();

      assertThat(backend.readToEnd()).isEmpty();
      raw.app.awaitInFlight(0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anUploadThatIsCutShortReachesTheAppCutShort(Door door) throws IOException {
    try (RawClient client = raw.request(door, "POST /", "Transfer-Encoding: chunked");
        RawClient backend = raw.accept()) {
      client.send("4\r\npart\r\n");
      backend.readThrough("part\r\n");
      client.socket().close();

      assertThat(backend.readToEnd()).isEmpty();
      raw.app.awaitInFlight(0);
    }
  }

  static Stream<Arguments> halves() {
    return HeadsIT.onBothDoors(
        "Content-Length: 10\r\n\r\nhalf", "Transfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n");
  }

  @ParameterizedTest
  @MethodSource("halves")
  void aResponseThatIsCutShortReachesTheClientCutShort(Door door, String half) throws IOException {
    try (RawClient client = raw.request(door, "GET /")) {
      try (RawClient backend = raw.accept()) {
        backend.readHead();
        backend.send("HTTP/1.1 200 OK\r\n" + half);
        client.readThrough("half");
      }
      assertThat(RawApp.readUntilCut(client).replace("<reset>", "")).isBlank();
      raw.app.awaitInFlight(0);
    }
  }

  @Test
  void anHttp10ClientOfTheEdgeLearnsOfTheCutByAReset() throws IOException {
    try (RawClient client = raw.connect(Door.EDGE)) {
      client.head("GET / HTTP/1.0", "Host: " + raw.app.host());
      try (RawClient backend = raw.accept()) {
        backend.readHead();
        backend.head("HTTP/1.1 200 OK", "Transfer-Encoding: chunked").send("4\r\nhalf\r\n");
        client.readThrough("half");
      }
      assertThat(RawApp.readUntilCut(client)).isEqualTo("<reset>");
    }
  }

  @ParameterizedTest
  @EnumSource
  void resendsAGetThatGotNoAnswer(Door door) throws IOException {
    try (RawClient client = raw.request(door, "GET /again")) {
      try (RawClient dying = raw.accept()) {
        dying.readHead();
      }
      assertThat(raw.answer("200 OK")).startsWith("GET /again ");
      assertThat(client.readHead()).startsWith("HTTP/1.1 200");
    }
  }

  @ParameterizedTest
  @CsvSource({"EDGE,POST", "EDGE,PUT", "SERVLET,POST", "SERVLET,PUT"})
  void neverSendsABodyTwice(Door door, String method) throws IOException {
    try (RawClient client = raw.request(door, method + " /", "Content-Length: 3").send("pay")) {
      try (RawClient dying = raw.accept()) {
        dying.readThrough("pay");
      }
      assertThat(client.readThrough("\r\n\r\nBad Gateway\n")).startsWith("HTTP/1.1 502");
    }
  }

  @ParameterizedTest
  @EnumSource
  void relaysARefusalThatComesBeforeTheUploadHasEnded(Door door) throws IOException {
    try (RawClient client = raw.request(door, "POST /", "Content-Length: 1000000").send("start")) {
      raw.answer("413 Payload Too Large");

      assertThat(client.readHead()).startsWith("HTTP/1.1 413");
      raw.app.awaitInFlight(0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SSH-2.0-OpenSSH\r\n",
        "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n",
        "HTTP/1.1 101 Switching Protocols\r\nUpgrade: unasked\r\n"
      })
  void answers502ForWhatIsNoResponse(String answer) throws IOException {
    for (Door door : Door.values()) {
      try (RawClient client = raw.request(door, "POST /", "Content-Length: 0");
          RawClient backend = raw.accept()) {
        backend.readHead();
        backend.send(answer + "\r\n");

        assertThat(client.readHead()).as("%s", door).startsWith("HTTP/1.1 502");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Length: 5\r\nTransfer-Encoding: chunked",
        "Content-Length: 5\r\nContent-Length: 6",
        "Content-Length: +5",
        "Content-Length: 99999999999999999999",
        "Transfer-Encoding: gzip, chunked",
        "Transfer-Encoding: identity",
        "Transfer-Encoding : chunked"
      })
  void theEdgeRefusesAmbiguousFramingAndCloses(String framing) throws IOException {
    long before = cold.app.requests();
    try (RawClient client = cold.connect(Door.EDGE)) {
      client.send(cold.head("POST /", framing) + "0\r\n\r\n");

      assertThat(RawApp.readUntilCut(client)).startsWith("HTTP/1.1 400").containsOnlyOnce("HTTP/");
      assertThat(cold.app.requests()).isEqualTo(before);
    }
  }

  @Test
  void theServletRefusesTheAmbiguityThatReachesIt() throws IOException {
    try (RawClient client = cold.connect(Door.SERVLET)) {
      client.send(cold.head("POST /", "Transfer-Encoding: gzip, chunked") + "0\r\n\r\n");

      assertThat(client.readHead()).startsWith("HTTP/1.1 400");
    }
  }

  @Test
  void whereTheContainerSettlesAnAmbiguityTheAppSeesOneFraming() throws IOException {
    try (RawClient client = raw.connect(Door.SERVLET)) {
      client.send(
          raw.head("POST /", "Content-Length: 5", "Transfer-Encoding: chunked") + "0\r\n\r\n");
      try (RawClient backend = raw.accept()) {
        assertThat(backend.readThrough("0\r\n\r\n")).contains("chunked").doesNotContain("Length");
        backend.head("HTTP/1.1 204 No Content");

        assertThat(client.readToEnd()).startsWith("HTTP/1.1 204");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zz\r\n\r\n", "2\r\ntoo long\r\n0\r\n\r\n", "2;\nab\r\n0\r\n\r\n"})
  void theEdgeRefusesAMalformedChunk(String body) throws IOException {
    try (RawClient client = raw.request(Door.EDGE, "POST /", "Transfer-Encoding: chunked");
        RawClient backend = raw.accept()) {
      backend.readHead();
      client.send(body);

      assertThat(client.readToEnd()).startsWith("HTTP/1.1 400");
      assertThat(backend.readToEnd()).doesNotContain("0\r\n\r\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zz\r\n\r\n", "2\r\ntoo long\r\n0\r\n\r\n"})
  void theServletRefusesAMalformedChunk(String body) throws IOException {
    try (RawClient client =
            raw.request(Door.SERVLET, "POST /", "Transfer-Encoding: chunked").send("1\r\na\r\n");
        RawClient backend = raw.accept()) {
      backend.readHead();
      client.send(body);

      assertThat(backend.readToEnd()).doesNotContain("0\r\n\r\n");
      assertThat(client.readToEnd()).startsWith("HTTP/1.1 400");
    }
  }

  @ParameterizedTest
  @EnumSource
  void takesHeadersUpToTheLimitAndRefusesMore(Door door) throws IOException {
    String line = "X-Large: " + "x".repeat(30_000);
    try (RawClient client = raw.request(door, "GET /", line, line)) {
      assertThat(RawApp.values(raw.answer("200 OK"), "X-Large")).hasSize(2);
      assertThat(client.readHead()).startsWith("HTTP/1.1 200");

      assertThat(client.send(raw.head("GET /", line, line, line)).readHead())
          .startsWith("HTTP/1.1 431");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aHealthyReplicaAnswersForOneThatDiedButIsStillListed(Door door) throws IOException {
    try (RawApp dying = new RawApp(Rouse.shared()).wake()) {
      App app = dying.app;
      try (RawClient client = dying.request(door, "GET /");
          RawClient pooled = dying.accept()) {
        pooled.readHead();
        pooled.head("HTTP/1.1 200 OK", "Content-Length: 0");
        client.readHead();
        app.ready(dying.port(), app.listen(FreePorts.next(), FailureIT::echo));
        dying.die();
      }
      for (int i = 0; i < 20; i++) {
        var post = app.request(door, "/").POST(HttpRequest.BodyPublishers.ofString("order " + i));
        assertThat(Rouse.send(post).join().body()).isEqualTo("order " + i);
        assertThat(app.get(door, "/").statusCode()).isEqualTo(200);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aTerminatingReplicaFinishesItsRequestAndGetsNoOther(Door door) throws IOException {
    try (RawApp old = new RawApp(Rouse.shared()).wake();
        RawClient client = old.request(door, "GET /long");
        RawClient backend = old.accept()) {
      backend.readHead();
      old.app.wake();
      backend.head("HTTP/1.1 200 OK", "Content-Length: 3").send("old");
      client.readThrough("old");

      client.send(old.head("GET /next")).readThrough("hello");
      assertThat(backend.readToEnd()).isEmpty();
    }
  }

  private static void echo(com.sun.net.httpserver.HttpExchange exchange) throws IOException {
    App.reply(exchange, 200, new String(exchange.getRequestBody().readAllBytes(), UTF_8));
  }
}
