package dev.rouse.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
  private static final String RESTRICTED_PSS = "RSASSA-PSS with SHA-384 only";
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
    KeyPair own = keys(kind);
    String certificate = certificate(own);

    assertThat(Identity.of(certificate, keyPem(own)).isOfType(typeInHandshake)).isTrue();
    for (String otherKind : KINDS) {
      String other = keyPem(keys(otherKind));
      assertThatThrownBy(() -> Identity.of(certificate, other))
          .as(otherKind)
          .isInstanceOf(KeyException.class)
          .hasMessageMatching(
              "its key (belongs to another certificate|is not of the certificate's kind)");
    }
  }

  /** The RSA keys are short, since longer ones take much longer to make. */
  private static KeyPair keys(String kind) throws GeneralSecurityException {
    KeyPairGenerator generator =
        KeyPairGenerator.getInstance(kind.equals(RESTRICTED_PSS) ? "RSASSA-PSS" : kind);
    if (kind.startsWith("RSA")) {
      PSSParameterSpec only =
          new PSSParameterSpec("SHA-384", "MGF1", MGF1ParameterSpec.SHA384, 48, 1);
      generator.initialize(
          new RSAKeyGenParameterSpec(
              1024, RSAKeyGenParameterSpec.F4, kind.equals(RESTRICTED_PSS) ? only : null));
    }
    return generator.generateKeyPair();
  }

  private static String certificate(KeyPair subject) throws Exception {
    X500Name name = new X500Name("CN=shop.test");
    Date date = Date.from(Instant.EPOCH);
    var signer = new JcaContentSignerBuilder("SHA256withECDSA").build(keys("EC").getPrivate());
    var builder =
        new JcaX509v3CertificateBuilder(
            name, BigInteger.ONE, date, date, name, subject.getPublic());
    return pem("CERTIFICATE", builder.build(signer).getEncoded());
  }

  private static String keyPem(KeyPair keys) {
    return pem("PRIVATE KEY", keys.getPrivate().getEncoded());
  }

  private static String pem(String label, byte[] der) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(der));
  }
}
