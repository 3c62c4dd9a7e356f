package dev.rouse.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.security.KeyException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
  private static final String RESTRICTED_PSS = TestCertificate.RESTRICTED_PSS;
  private static final List<String> KINDS =
      List.of("RSA", "EC", "Ed25519", "Ed448", "RSASSA-PSS", RESTRICTED_PSS);

  @ParameterizedTest
  @CsvSource({
    "RSA,RSA",
    "EC,EC",
    "Ed25519,EdDSA",
    "Ed448,EdDSA",
    "RSASSA-PSS,RSASSA-PSS",
    RESTRICTED_PSS + ",RSASSA-PSS"
  })
  void takesACertificatesOwnKeyAndNoOther(String kind, String typeInHandshake) throws Exception {
    TestCertificate own = TestCertificate.of(kind);
    String certificate = own.certificatePem();

    assertThat(Identity.of(certificate, own.keyPem()).isOfType(typeInHandshake)).isTrue();
    for (String otherKind : KINDS) {
      String other = TestCertificate.of(otherKind).keyPem();
      assertThatThrownBy(() -> Identity.of(certificate, other))
          .as(otherKind)
          .isInstanceOf(KeyException.class)
          .hasMessageMatching(
              "its key (belongs to another certificate|is not of the certificate's kind)");
    }
  }
}
