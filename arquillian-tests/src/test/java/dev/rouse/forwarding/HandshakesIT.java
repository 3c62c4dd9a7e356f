package dev.rouse.forwarding;

import static dev.rouse.forwarding.Equipped.AUTHORITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Authority.Issued;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import java.nio.file.Files;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;

class HandshakesIT {
  @Test
  void servesAnEd25519Certificate() throws Exception {
    try (App app = new App(Equipped.rouse()).route().wake()) {
      Issued issued = AUTHORITY.issue("Ed25519", "edwards.test");
      Files.writeString(Equipped.file("store/edwards.key"), issued.pkcs8Pem());
      Files.writeString(Equipped.file("store/edwards.crt"), issued.certificatePem());

      Project.eventually()
          .untilAsserted(
              () -> {
                SSLSocket socket = Equipped.connect("edwards.test");
                socket.setEnabledProtocols(new String[] {"TLSv1.3"});
                try (RawClient client = new RawClient(socket)) {
                  assertThat(socket.getSession().getPeerCertificates()[0])
                      .isEqualTo(issued.certificate());
                  assertThat(get(client, app)).startsWith("HTTP/1.1 200");
                }
              });
    } finally {
      // This kind of key moves all of the shared server's TLS to the JDK's.
      Files.deleteIfExists(Equipped.file("store/edwards.crt"));
    }
  }

  private static String get(RawClient client, App app) throws Exception {
    return client.head("GET / HTTP/1.1", "Host: " + app.host()).readThrough("hello");
  }
}
