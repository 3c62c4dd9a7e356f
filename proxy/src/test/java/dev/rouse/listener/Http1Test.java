package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.readToEnd;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.budget.MemoryHolder;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Http1Test {
  private static final String HOST = "Host: app.test\r\n";
  private static final String UNROUTED = "HEAD / HTTP/1.1\r\nHost: other.test\r\n\r\n";
  private static final int READ_AHEAD = 1 << 20;

  private TestEdge edge;

  @BeforeEach
  void start() throws IOException {
    edge = new TestEdge(Map.of());
  }

  @AfterEach
  void stop() throws IOException {
    edge.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/100%", "/%zz?off=5%&a=%2", "/a?", "/a??", "/caf\u00c3\u00a9#b"})
  void theAppSeesTheTargetAsItWasSent(String target) throws IOException {
    String line = "GET " + target + " HTTP/1.1\r\n";

    assertThat(seenByApp(line + HOST + "\r\n")).startsWith(line);
  }

  @ParameterizedTest
  @CsvSource({"http://app.test/5%?, /5%?", "http://app.test:80?a=/%, /?a=/%", "http://app.test, /"})
  void theAppSeesAnAbsoluteTargetFromItsPathOn(String target, String seen) throws IOException {
    assertThat(seenByApp("GET " + target + " HTTP/1.1\r\n" + HOST + "\r\n"))
        .startsWith("GET " + seen + " ");
  }

  @Test
  void spacesAndTabsInsideAValueStay() throws IOException {
    assertThat(seenByApp("GET / HTTP/1.1\r\n" + HOST + "A:  x  y\t z \r\n\r\n"))
        .contains("\r\nA: x  y\t z\r\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\r\n",
        " 1\r\n",
        "0x1\r\n",
        "-1\r\n",
        "1 2\r\n",
        "1\n",
        "1;\r;\r\n",
        "10000000000000001\r\n",
        "1\r\nab\r\n",
        "1\r\na\n0\r\n\r\n",
        "0\r\nGET / HTTP/1.1\r\n\r\n",
        "0\r\n folded: 1\r\n\r\n"
      })
  void refusesMalformedChunks(String body) throws IOException {
    edge.wake();
    Socket client =
        send(
            edge.connect(),
            "PUT / HTTP/1.1\r\n" + HOST + "Transfer-Encoding: chunked\r\n\r\n" + body);
    assertThat(readHead(client)).startsWith("HTTP/1.1 400");
  }

  /** The long ones arrive in several reads, and every other one behind the request before it. */
  @Test
  void everyTargetOfAConnectionArrivesAsItWasSentAndNothingElseChanges() throws IOException {
    Random random = new Random(1);
    ServerSocket replica = edge.wake();
    Socket client = edge.connect();
    Socket backend = null;
    String rest = " HTTP/1.1\r\n" + HOST + "Content-Length: 8\r\n\r\n% ?%\r\n\r\n";
    for (int pair = 0; pair < 100; pair++) {
      List<String> lines = List.of(line(random, 12), line(random, pair % 20 == 0 ? 40_000 : 12));
      send(client, lines.get(0) + rest + lines.get(1) + rest);
      backend = backend == null ? edge.accept(replica) : backend;
      for (String line : lines) {
        assertThat(readHead(backend)).startsWith(line + " HTTP/1.1\r\n");
        assertThat(readHead(backend)).isEqualTo("% ?%\r\n\r\n");
        send(backend, "HTTP/1.1 204 None\r\n\r\n");
        assertThat(readHead(client)).startsWith("HTTP/1.1 204");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET / HTTP/1.1\r\n\r\n",
        "GET / HTTP/1.1\r\n" + HOST + "Host: other.test\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: app.test:80\\other.test\r\n\r\n",
        "GET / HTTP/1.1\r\n" + HOST + "A: 1\nB: 2\r\n\r\n",
        "GET http://app.test:80\\other.test/ HTTP/1.1\r\n" + HOST + "\r\n",
        "\r\n\r\n\r\n",
        "GET /a b HTTP/1.1\r\n" + HOST + "\r\n",
        "\u0016\u0003\u0001"
      })
  void refusesAMalformedHeadAndWhateverFollowsIt(String head) throws IOException {
    Socket client = send(edge.connect(), head + UNROUTED);

    assertThat(readToEnd(client)).startsWith("HTTP/1.1 400").containsOnlyOnce("HTTP/");
  }

  @ParameterizedTest
  @CsvSource({"1001, 1", "2, 70000"})
  void refusesAHeadFarBeyondTheLimits(int lines, int length) throws IOException {
    String fields = ("A: " + "x".repeat(length) + "\r\n").repeat(lines);
    Socket client = send(edge.connect(), "GET / HTTP/1.1\r\n" + HOST + fields + "\r\n");

    assertThat(readHead(client)).startsWith("HTTP/1.1 400");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void ignoresAnEmptyLineBetweenRequestsWhereverItIsSplit(int early) throws IOException {
    Socket client = send(edge.connect(), UNROUTED + "\r\n".substring(0, early));
    assertThat(readHead(client)).startsWith("HTTP/1.1 404");
    ServerSocket replica = edge.wake();

    send(client, "\r\n".substring(early) + "GET /5% HTTP/1.1\r\n" + HOST + "\r\n");

    assertThat(readHead(edge.accept(replica))).startsWith("GET /5% HTTP/1.1\r\n");
  }

  /** The client may or may not send its body now, so nothing after it can be read as a request. */
  @Test
  void closesAfterAnAnswerThatCameInPlaceOfTheInvitation() throws IOException {
    String asking = "Expect: 100-continue\r\nContent-Length: 3\r\n\r\n";
    Socket client = send(edge.connect(), "PUT / HTTP/1.1\r\nHost: other.test\r\n" + asking);

    assertThat(readToEnd(client)).startsWith("HTTP/1.1 404").contains("Connection: close");
  }

  @Test
  void answersAClientThatEndsItsOutputBehindItsRequest() throws IOException {
    for (int i = 0; i < 20; i++) {
      Socket client = send(edge.connect(), UNROUTED);
      client.shutdownOutput();
      assertThat(readToEnd(client)).startsWith("HTTP/1.1 404");
    }
  }

  @Test
  void aHostInTheTargetIsLimitedLikeAHead() throws IOException {
    String line = "GET http://app.test:" + "0".repeat(70_000) + "/ HTTP/1.1\r\n";
    assertThat(readHead(send(edge.connect(), line + HOST + "\r\n"))).startsWith("HTTP/1.1 431");
  }

  @Test
  void refusesMoreThanAThousandTrailersAndChargesUnfinishedOnes() throws IOException {
    edge.wake();
    Socket client =
        send(
            edge.connect(),
            "PUT / HTTP/1.1\r\n"
                + HOST
                + "Transfer-Encoding: chunked\r\n\r\n0\r\n"
                + "a:b\r\n".repeat(10_000));
    TestEdge.eventually()
        .until(() -> edge.loops().budget().used() > 10_000 * MemoryHolder.LINE_BYTES);
    assertThat(readHead(send(client, "\r\n"))).startsWith("HTTP/1.1 400");
  }

  @Test
  void aLimitOnIdleConnectionsKeepsNoAppFromGettingOne() throws IOException {
    try (TestEdge thrifty = new TestEdge(Map.of("KEDA_HTTP_MAX_IDLE_CONNS", "1"))) {
      Socket client = thrifty.connect();
      for (String app : List.of("app", "calm")) {
        ServerSocket replica = thrifty.wake(app, "http", new ServerSocket(0, 8, TestEdge.LOOPBACK));
        send(client, "GET / HTTP/1.1\r\nHost: " + app + ".test\r\n\r\n");
        Socket backend = thrifty.accept(replica);
        readHead(backend);
        send(backend, "HTTP/1.1 204 None\r\n\r\n");
        assertThat(readHead(client)).startsWith("HTTP/1.1 204");
      }
    }
  }

  @Test
  void answersAThousandPipelinedRequests() throws IOException {
    Socket client = send(edge.connect(), UNROUTED.repeat(1000));

    for (int i = 0; i < 1000; i++) {
      assertThat(readHead(client)).startsWith("HTTP/1.1 404").contains(" GMT\r\n");
    }
  }

  @Test
  void skipsABodyThatNobodyWantedAndServesTheNextRequest() throws IOException {
    Socket client = send(edge.connect(), "HEAD / HTTP/1.1\r\nHost: a\r\nContent-Length: 3\r\n\r\n");
    assertThat(readHead(client)).startsWith("HTTP/1.1 404");

    assertThat(readHead(send(client, "GET" + UNROUTED))).startsWith("HTTP/1.1 404");
  }

  @Test
  void keepsAnHttp10ConnectionOnlyWhenAsked() throws IOException {
    Socket client = send(edge.connect(), "HEAD / HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\n");

    assertThat(readHead(client)).contains("Connection: keep-alive");
    assertThat(readToEnd(send(client, "HEAD / HTTP/1.0\r\n\r\n"))).contains("Connection: close");
  }

  @ParameterizedTest
  @CsvSource({"ROUSE_IDLE_TIMEOUT, ''", "ROUSE_HEADER_TIMEOUT, GET / HT"})
  void closesAConnectionThatStopsAfterARequest(String setting, String rest) throws IOException {
    try (TestEdge hasty = new TestEdge(Map.of(setting, "2s"))) {
      Socket client = send(hasty.connect(), UNROUTED + rest);

      assertThat(readToEnd(client)).startsWith("HTTP/1.1 404").endsWith("\r\n\r\n");
    }
  }

  @Test
  @EnabledIf("io.netty.channel.epoll.Epoll#isAvailable")
  void releasesAHeldClientThatClosesBehindMoreThanIsReadAheadAndNoOther() throws IOException {
    Socket staying = send(upload(READ_AHEAD), "x".repeat(READ_AHEAD));
    Socket leaving = send(upload(READ_AHEAD), "y".repeat(READ_AHEAD));
    edge.awaitOpenRequests(2);

    leaving.close();
    edge.awaitOpenRequests(1);

    Socket backend = edge.accept(edge.wake());
    readHead(backend);
    assertThat(backend.getInputStream().readNBytes(READ_AHEAD)).hasSize(READ_AHEAD).contains('x');
    send(backend, "HTTP/1.1 204 None\r\n\r\n");
    assertThat(readHead(staying)).startsWith("HTTP/1.1 204");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @EnabledIf("io.netty.channel.epoll.Epoll#isAvailable")
  void releasesAClientThatResetsAStalledUpload(boolean held) throws IOException {
    Socket client = upload(1 << 30);
    if (!held) {
      readHead(edge.accept(edge.wake()));
    }
    SocketChannel channel = client.getChannel();
    channel.configureBlocking(false);
    try (Selector room = Selector.open()) {
      channel.register(room, SelectionKey.OP_WRITE);
      while (room.select(key -> {}, 300) > 0) {
        channel.write(ByteBuffer.allocate(1 << 20));
      }
    }
    edge.awaitOpenRequests(1);

    client.setSoLinger(true, 0);
    client.close();

    edge.awaitOpenRequests(0);
  }

  private static String line(Random random, int length) {
    String characters = "%%??_~/.;=&+#2f\u00e9";
    StringBuilder line = new StringBuilder("PUT /");
    random
        .ints(random.nextInt(length), 0, characters.length())
        .forEach(at -> line.append(characters.charAt(at)));
    return line.toString();
  }

  private Socket upload(int length) throws IOException {
    return send(
        edge.connect(), "PUT / HTTP/1.1\r\n" + HOST + "Content-Length: " + length + "\r\n\r\n");
  }

  private String seenByApp(String head) throws IOException {
    ServerSocket replica = edge.wake();
    send(edge.connect(), head);
    return readHead(edge.accept(replica));
  }
}
