package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.tls.TestCertificate;
import dev.rouse.tls.TlsLibrary;
import dev.rouse.transport.SocketTransport;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.Map;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TlsConnectionsTest {
  private static final String GET = "GET / HTTP/1.1\r\nHost: app.test\r\n\r\n";
  private static final String NONE = "HTTP/1.1 204 None\r\n\r\n";
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "RSA, TLSv1.3",
    "RSA, TLSv1.2",
    "EC, TLSv1.3",
    "EC, TLSv1.2",
    "secp521r1, TLSv1.3",
    "Ed25519, TLSv1.3",
    "Ed448, TLSv1.3",
    "RSASSA-PSS, TLSv1.3"
  })
  void servesEveryKindOfKey(String kind, String version) throws Exception {
    TestCertificate own = TestCertificate.of(kind);
    try (TestEdge edge = TestEdge.secure(own, folder)) {
      SSLSocket client = edge.connect(own);
      client.setEnabledProtocols(new String[] {version});
      assertAnswered(send(client, GET), edge.accept(edge.wake()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RSA", "EC", "secp521r1", "Ed25519", "RSASSA-PSS"})
  void reachesAReplicaWithAnyKindOfKey(String kind) throws Exception {
    var sockets = TestCertificate.of(kind).context().getServerSocketFactory();
    try (TestEdge edge = new TestEdge(Map.of("KEDA_HTTP_TLS_SKIP_VERIFY", "true"))) {
      ServerSocket replica =
          edge.wake("app", "https", sockets.createServerSocket(0, 8, TestEdge.LOOPBACK));
      Socket client = send(edge.connect(), GET);
      SSLSocket backend = (SSLSocket) edge.accept(replica);
      try {
        backend.startHandshake();
      } catch (IOException beyondBoringSsl) {
        backend.close();
        backend = (SSLSocket) edge.accept(replica);
      }
      assertAnswered(client, backend);
    }
  }

  @Test
  void refusesToRenegotiate() throws Exception {
    TestCertificate own = TestCertificate.of("EC");
    try (TestEdge edge = TestEdge.secure(own, folder)) {
      SSLSocket client = edge.connect(own);
      client.setEnabledProtocols(new String[] {"TLSv1.2"});
      String unrouted = "HEAD / HTTP/1.1\r\nHost: other.test\r\n\r\n";
      assertThat(readHead(send(client, unrouted))).startsWith("HTTP/1.1 404");
      assertThatThrownBy(
              () -> {
                client.startHandshake();
                readHead(send(client, unrouted));
              })
          .isInstanceOf(IOException.class)
          .isNotInstanceOf(SocketTimeoutException.class);
    }
  }

  /** The build runs these tests twice, the second time with the native libraries switched off. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void usesTheNativeLibrariesWhereTheyLoad() throws Exception {
    boolean off = Boolean.getBoolean("io.netty.transport.noNative");
    try (TestEdge edge = TestEdge.secure(TestCertificate.of("EC"), folder)) {
      assertThat(edge.tlsLibrary()).isEqualTo(off ? TlsLibrary.JDK : TlsLibrary.BORINGSSL);
      assertThat(edge.loops().transport())
          .isEqualTo(off ? SocketTransport.JDK : SocketTransport.EPOLL);
    }
  }

  private static void assertAnswered(Socket client, Socket backend) throws IOException {
    assertThat(readHead(backend)).startsWith("GET / ");
    send(backend, NONE);
    assertThat(readHead(client)).startsWith("HTTP/1.1 204");
  }
}
