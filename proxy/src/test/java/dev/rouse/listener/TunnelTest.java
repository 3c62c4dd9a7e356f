package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.readToEnd;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.tls.TestCertificate;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TunnelTest {
  private static final String ASK =
      " / HTTP/1.1\r\nHost: app.test\r\nConnection: Upgrade\r\nUpgrade: tcp\r\n";
  private static final String SWITCH =
      "HTTP/1.1 101 Switching\r\nConnection: Upgrade\r\nUpgrade: tcp\r\n\r\n";
  @TempDir private Path folder;
  @AutoClose private TestEdge edge;

  @ParameterizedTest
  @CsvSource({"GET, '', false", "POST, {}, false", "GET, '', true", "POST, {}, true"})
  void theAppAnswersOnAfterTheClientHasEndedItsInput(String method, String body, boolean secure)
      throws Exception {
    Socket client = connect(secure);
    send(client, method + ASK + "Content-Length: " + body.length() + "\r\n\r\n" + body);
    Socket backend = edge.accept(edge.wake());
    assertThat(readHead(backend)).contains("Upgrade: tcp");
    assertThat(backend.getInputStream().readNBytes(body.length())).asString().isEqualTo(body);
    send(backend, SWITCH);
    assertThat(readHead(client)).startsWith("HTTP/1.1 101");

    send(client, "question").shutdownOutput();

    assertThat(readToEnd(backend)).isEqualTo("question");
    assertTalksUntilClosed(backend, client);
  }

  @Test
  void theClientMayEndItsInputBeforeTheSwitch() throws Exception {
    Socket client = connect(false);
    send(client, "GET" + ASK + "\r\nearly").shutdownOutput();
    edge.awaitOpenRequests(1);
    Socket backend = edge.accept(edge.wake());
    readHead(backend);

    assertThat(readToEnd(send(backend, SWITCH))).isEqualTo("early");
    assertThat(readHead(client)).startsWith("HTTP/1.1 101");
    assertTalksUntilClosed(backend, client);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theClientSendsOnAfterTheAppHasEndedItsOutput(boolean secure) throws Exception {
    Socket client = send(connect(secure), "GET" + ASK + "\r\n");
    Socket backend = edge.accept(edge.wake());
    readHead(backend);

    send(backend, SWITCH + "all").shutdownOutput();

    assertThat(readToEnd(client)).endsWith("\r\n\r\nall");
    assertTalksUntilClosed(client, backend);
  }

  @Test
  void aResetReachesTheOtherSideAsAReset() throws Exception {
    Socket client = send(connect(false), "GET" + ASK + "\r\n");
    Socket backend = edge.accept(edge.wake());
    readHead(backend);
    send(backend, SWITCH);
    readHead(client);

    backend.setSoLinger(true, 0);
    backend.close();

    assertThatThrownBy(() -> readToEnd(client)).isInstanceOf(SocketException.class);
  }

  private void assertTalksUntilClosed(Socket from, Socket to) throws IOException {
    for (int line = 0; line < 10; line++) {
      send(from, line + "\r\n\r\n");
      assertThat(readHead(to)).startsWith("" + line);
    }
    send(from, "last").close();
    assertThat(readToEnd(to)).isEqualTo("last");
    edge.awaitOpenRequests(0);
  }

  private Socket connect(boolean secure) throws Exception {
    TestCertificate own = TestCertificate.of("EC");
    edge = secure ? TestEdge.secure(own, folder) : new TestEdge(Map.of());
    return secure ? edge.connect(own) : edge.connect();
  }
}
