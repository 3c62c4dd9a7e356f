package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class Http2ReplicaTest {
  private static final int WHOLE = RawHttp2.END_HEADERS | RawHttp2.END_STREAM;
  @AutoClose private final TestEdge edge = new TestEdge(Map.of());
  private final Socket client = send(edge.connect(), "POST / HTTP/1.1\r\nHost: app.test\r\n\r\n");
  private final RawHttp2 replica =
      RawHttp2.replica(
          edge.accept(edge.wake("app", "h2c", new ServerSocket(0, 8, TestEdge.LOOPBACK))));

  Http2ReplicaTest() throws IOException {
    replica.readUntil(RawHttp2.HEADERS);
  }

  @Test
  void anHttp1ClientIsToldThatAResponseHasNoBody() throws IOException {
    replica.head(replica.lastRead, WHOLE, Map.of(":status", "302"));
    assertThat(readHead(client)).startsWith("HTTP/1.1 302").contains("Content-Length: 0\r\n");
  }

  @Test
  void aStreamThatEndsWithABodyButNoHeadGets502() throws IOException {
    replica.frame(RawHttp2.DATA, RawHttp2.END_STREAM, replica.lastRead, new byte[1]);
    assertThat(readHead(client)).startsWith("HTTP/1.1 502");
  }

  @Test
  void aStreamThatEndsWithAnInterimHeadGets502() throws IOException {
    replica.head(replica.lastRead, WHOLE, Map.of(":status", "103"));
    assertThat(readHead(client)).startsWith("HTTP/1.1 502");
  }
}
