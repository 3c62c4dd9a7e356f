package dev.rouse.kubernetes.trigger;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;

class WebhookListenerTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final String REVIEW = "{\"request\": {\"uid\": \"u-1\"}}";

  private final Certificate certificate = Certificate.issue("localhost", Instant.now());

  WebhookListenerTest() throws IOException {}

  @Test
  void takesTheLargestReviewAndNoLarger() throws Exception {
    int most = WebhookListener.MAX_BODY_BYTES;
    try (WebhookListener listener = listen(0, PATIENCE);
        Socket largest = post(listener, most, REVIEW + " ".repeat(most - REVIEW.length()));
        Socket larger = post(listener, most + 1, "")) {
      assertThat(status(largest)).isEqualTo("HTTP/1.1 200");
      assertThat(status(larger)).isEqualTo("HTTP/1.1 413");
    }
  }

  @Test
  void cutsAStalledClientOffAndGivesItsTurnToTheNext() throws Exception {
    try (WebhookListener listener = listen(0, Duration.ofMillis(100))) {
      // One that waited for a turn that is never given back would not be cut off.
      for (int i = 0; i <= WebhookListener.MAX_ACTIVE; i++) {
        try (Socket stalled = post(listener, REVIEW.length(), "{")) {
          assertThat(status(stalled)).isEmpty();
        }
      }
    }
  }

  @Test
  void aPortInUseIsABindException() throws IOException {
    try (WebhookListener first = listen(0, PATIENCE)) {
      assertThatThrownBy(() -> listen(first.port(), PATIENCE)).isInstanceOf(BindException.class);
    }
  }

  private WebhookListener listen(int port, Duration timeout) throws IOException {
    Reviews reviews = new Reviews(object -> JsonNodeFactory.instance.arrayNode());
    return new WebhookListener(
        new InetSocketAddress(LOOPBACK, port), certificate.context(), reviews, timeout);
  }

  private Socket post(WebhookListener listener, int length, String body)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("webhook", certificate.x509());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    Socket socket = context.getSocketFactory().createSocket(LOOPBACK, listener.port());
    socket.setSoTimeout((int) PATIENCE.toMillis());
    String head = "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + length + "\r\n\r\n";
    socket.getOutputStream().write((head + body).getBytes(US_ASCII));
    return socket;
  }

  private static String status(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes("HTTP/1.1 200".length()), US_ASCII);
  }
}
