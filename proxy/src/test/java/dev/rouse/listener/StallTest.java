package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StallTest {
  private static final String HOST = " / HTTP/1.1\r\nHost: app.test\r\n";
  @AutoClose private final TestEdge edge = new TestEdge(Map.of("ROUSE_STALL_TIMEOUT", "1s"));
  private final ServerSocket replica = edge.wake();

  StallTest() throws IOException {}

  @Test
  void aReaderThatStopsIsCutOff() throws IOException {
    send(edge.connect(), "GET" + HOST + "\r\n");
    Socket backend = send(edge.accept(replica), "HTTP/1.1 200 OK\r\n\r\n");

    assertThatThrownBy(
            () -> {
              while (true) {
                backend.getOutputStream().write(new byte[1 << 16]);
              }
            })
        .isInstanceOf(SocketException.class);
    edge.awaitOpenRequests(0);
  }

  @Test
  void anUploadThatStopsGets408WhileQuietStreamsAndWebSocketsStay() throws IOException {
    Socket events = send(edge.connect(), "GET" + HOST + "\r\n");
    Socket source = answer(events, "200 OK\r\nContent-Length: 5");
    String upgrade = "Connection: Upgrade\r\nUpgrade: websocket";
    Socket chat = send(edge.connect(), "GET" + HOST + upgrade + "\r\n\r\n");
    Socket room = answer(chat, "101 Switching\r\n" + upgrade);

    Socket upload = send(edge.connect(), "PUT" + HOST + "Content-Length: 9\r\n\r\nhalf");
    edge.accept(replica);

    assertThat(readHead(upload)).startsWith("HTTP/1.1 408");
    send(source, "a\r\n\r\n");
    assertThat(readHead(events)).startsWith("a");
    send(chat, "b\r\n\r\n");
    assertThat(readHead(room)).startsWith("b");
  }

  private Socket answer(Socket client, String head) throws IOException {
    Socket backend = edge.accept(replica);
    readHead(backend);
    send(backend, "HTTP/1.1 " + head + "\r\n\r\n");
    readHead(client);
    return backend;
  }
}
