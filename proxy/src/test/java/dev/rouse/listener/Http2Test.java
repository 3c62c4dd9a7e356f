package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.send;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.budget.MemoryBudget;
import io.netty.handler.codec.http2.Http2Error;
import java.io.EOFException;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class Http2Test {
  private static final int LIMIT = 2 << 20;
  private static final int AMPLE = 1 << 30;
  private static final int UPLOAD = 48 * 1024;
  private static final long REFUSED = Http2Error.REFUSED_STREAM.code();

  private TestEdge edge;

  @AfterEach
  void stop() throws IOException {
    edge.close();
  }

  @Test
  void anHttp1AppSeesTheTargetAsItWasSentAndItsCutResponseResetsTheStream() throws IOException {
    RawHttp2 client = start(LIMIT, Map.of());
    int stream = client.get("/100%?");
    try (Socket backend = edge.accept(edge.wake())) {
      assertThat(readHead(backend)).startsWith("GET /100%? HTTP/1.1\r\nHost: app.test\r\n");
      send(backend, "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n");
      assertThat(client.readUntil(RawHttp2.DATA)).asString(US_ASCII).isEqualTo("half");
    }

    client.readUntil(RawHttp2.RST_STREAM);

    assertThat(client.resets).containsEntry(stream, Http2Error.INTERNAL_ERROR.code());
  }

  @Test
  void refusesHeldUploadsBeyondTheBudgetAndSparesASmallOne() throws IOException {
    RawHttp2 client = start(LIMIT, Map.of());
    int small = client.upload(1);
    List<Integer> large = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      large.add(client.request("PUT", "/", RawHttp2.END_HEADERS));
    }
    for (int stream : large) {
      client.data(stream, UPLOAD);
    }

    TestEdge.eventually()
        .untilAsserted(
            () -> {
              client.catchUp();
              assertThat(client.resets.values()).containsOnly(REFUSED);
              assertThat((60 - client.resets.size()) * UPLOAD).isBetween(LIMIT / 4, LIMIT);
              assertThat(edge.openRequests()).isEqualTo(61 - client.resets.size());
            });
    assertThat(client.resets).doesNotContainKey(small);
  }

  @Test
  void clientsThatHaveLeftUseNoneOfTheBudget() throws IOException {
    start(AMPLE, Map.of());
    for (int i = 0; i < 20; i++) {
      new RawHttp2(edge.connect()).upload(UPLOAD);
    }
    edge.awaitOpenRequests(20);

    TestEdge.eventually()
        .untilAsserted(
            () -> assertThat(edge.loops().budget().used()).isBetween(20L * UPLOAD, 40L * UPLOAD));
    edge.assertAllMemoryReturns();
  }

  @Test
  void cutsDownloadsThatNobodyTakesBeyondTheBudget() throws IOException {
    RawHttp2 client = start(LIMIT, Map.of());
    client.closeWindows();
    ServerSocket replica = edge.wake();
    List<Socket> backends = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      client.get("/");
      backends.add(edge.accept(replica));
    }
    for (Socket backend : backends) {
      TestEdge.fill(send(backend, "HTTP/1.1 200 OK\r\n\r\n"));
    }

    TestEdge.eventually()
        .untilAsserted(
            () -> {
              client.catchUp();
              assertThat(client.resets).containsValue(Http2Error.ENHANCE_YOUR_CALM.code());
              assertThat(edge.openRequests()).isBetween(1L, 30L);
            });
  }

  @Test
  void refusesTheStreamBeyond256AndAnUploadBeyondItsWindow() throws IOException {
    RawHttp2 client = start(AMPLE, Map.of());
    int greedy = client.upload(65_536);
    client.catchUp();
    int last = 0;
    for (int i = 0; i < 257; i++) {
      last = client.get("/");
    }

    client.catchUp();

    assertThat(client.resets)
        .isEqualTo(Map.of(greedy, Http2Error.FLOW_CONTROL_ERROR.code(), last, REFUSED));
    edge.awaitOpenRequests(256);
  }

  /** The endless download fills the socket, so that no reset can leave. */
  @Test
  void forgetsAStreamThatItHasResetAlthoughTheClientReadsNothing() throws IOException {
    RawHttp2 client = start(AMPLE, Map.of());
    ServerSocket replica = edge.wake();
    client.widen(client.get("/endless"));
    Socket endless = send(edge.accept(replica), "HTTP/1.1 200 OK\r\n\r\n");
    TestEdge.fill(endless);

    for (int i = 0; i < 600; i++) {
      client.get("/cut");
      try (Socket backend = edge.accept(replica)) {
        assertThat(readHead(backend)).startsWith("GET /cut");
        send(backend, "HTTP/1.1 200 OK\r\nContent-Length: 8\r\n\r\nhalf");
      }
    }

    edge.awaitOpenRequests(1);
  }

  /** Heads are outside flow control, and 250 of these are more than a kernel takes. */
  @Test
  void closesAConnectionThatLeavesFourMebibytesOfFramesUnread() throws IOException {
    RawHttp2 client = start(AMPLE, Map.of());
    ServerSocket replica = edge.wake();
    List<Socket> backends = new ArrayList<>();
    for (int i = 0; i < 250; i++) {
      client.get("/");
      backends.add(edge.accept(replica));
    }

    String head = "HTTP/1.1 200 OK\r\nA: " + "~".repeat(60_000) + "\r\nContent-Length: 1\r\n\r\n";
    try {
      for (Socket backend : backends) {
        send(backend, head);
      }
    } catch (SocketException e) {
      assertThat(edge.openRequests()).as("after a backend was cut").isLessThan(250);
    }

    edge.awaitOpenRequests(0);
  }

  @Test
  void closesAConnectionWhoseHeadStaysUnfinishedButNotOneWhoseHeadCameInParts() throws IOException {
    RawHttp2 whole = start(LIMIT, Map.of("ROUSE_HEADER_TIMEOUT", "2s"));
    int stream = whole.request("GET", "/", RawHttp2.END_STREAM);
    whole.frame(9, RawHttp2.END_HEADERS, stream, new byte[0]);
    RawHttp2 slow = new RawHttp2(edge.connect());
    slow.request("GET", "/", RawHttp2.END_STREAM);

    assertThatThrownBy(() -> slow.readUntil(RawHttp2.DATA)).isInstanceOf(EOFException.class);

    whole.catchUp();
    edge.awaitOpenRequests(1);
  }

  private RawHttp2 start(long limit, Map<String, String> settings) throws IOException {
    edge = new TestEdge(settings, new MemoryBudget(limit, Integer.MAX_VALUE));
    return new RawHttp2(edge.connect());
  }
}
