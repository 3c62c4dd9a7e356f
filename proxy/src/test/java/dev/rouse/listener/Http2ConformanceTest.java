package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.readToEnd;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http2.Http2Error;
import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test names the case of h2spec that it stands for. */
class Http2ConformanceTest {
  private static final int WHOLE = RawHttp2.END_HEADERS | RawHttp2.END_STREAM;
  @AutoClose private final TestEdge edge = new TestEdge(Map.of());

  Http2ConformanceTest() throws IOException {}

  /** 3.5/2 */
  @Test
  void closesWithoutAWordOnAnInvalidPreface() throws IOException {
    assertThat(readToEnd(send(edge.connect(), "INVALID CONNECTION PREFACE\r\n\r\n"))).isEmpty();
  }

  /** 5.1/6 */
  @Test
  void resetsAHalfClosedStreamThatGetsAnotherHead() throws IOException {
    RawHttp2 client = new RawHttp2(edge.connect());
    int stream = client.get("/");
    client.head(stream, WHOLE, RawHttp2.pseudoHeaders("GET", "/"));
    client.readUntil(RawHttp2.RST_STREAM);
    assertThat(client.resets).containsEntry(stream, Http2Error.STREAM_CLOSED.code());
  }

  /** 5.1/12 */
  @Test
  void endsTheConnectionWhenAClosedStreamGetsAHead() throws IOException {
    RawHttp2 client = new RawHttp2(edge.connect());
    int stream = client.get("/");
    Socket backend = edge.accept(edge.wake());
    readHead(backend);
    send(backend, "HTTP/1.1 204 None\r\n\r\n");
    client.readUntil(RawHttp2.HEADERS);
    client.head(stream, WHOLE, RawHttp2.pseudoHeaders("GET", "/"));
    assertThat(client.readGoAway()).isEqualTo(Http2Error.STREAM_CLOSED.code());
  }

  /** 5.1.1/2 */
  @Test
  void endsTheConnectionWhenAStreamsNumberIsLowerThanTheLast() throws IOException {
    RawHttp2 client = new RawHttp2(edge.connect());
    client.head(5, WHOLE, RawHttp2.pseudoHeaders("GET", "/"));
    client.head(3, WHOLE, RawHttp2.pseudoHeaders("GET", "/"));
    assertThat(client.readGoAway()).isEqualTo(Http2Error.PROTOCOL_ERROR.code());
  }

  /** 8.1.2.3/2 to 4 */
  @ParameterizedTest
  @ValueSource(strings = {":method", ":scheme", ":path"})
  void resetsARequestThatLacksAPseudoHeader(String missing) throws IOException {
    RawHttp2 client = new RawHttp2(edge.connect());
    Map<String, String> lines = RawHttp2.pseudoHeaders("GET", "/");
    lines.remove(missing);
    client.head(1, WHOLE, lines);
    client.readUntil(RawHttp2.RST_STREAM);
    assertThat(client.resets).containsEntry(1, Http2Error.PROTOCOL_ERROR.code());
  }
}
