package dev.rouse.tls;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key of some kind with a certificate that nobody trusts. */
public record TestCertificate(KeyPair keys, X509Certificate certificate) {
  public static final String RESTRICTED_PSS = "RSASSA-PSS with SHA-384 only";

  /** The kind is an algorithm's name, or a curve's such as {@code secp521r1}. */
  public static TestCertificate of(String kind) throws Exception {
    KeyPair subject = newKeys(kind);
    X500Name name = new X500Name("CN=app.test");
    Date date = Date.from(Instant.EPOCH);
    var signer = new JcaContentSignerBuilder("SHA256withECDSA").build(newKeys("EC").getPrivate());
    var builder =
        new JcaX509v3CertificateBuilder(
            name, BigInteger.ONE, date, date, name, subject.getPublic());
    return new TestCertificate(
        subject, new JcaX509CertificateConverter().getCertificate(builder.build(signer)));
  }

  public String certificatePem() throws GeneralSecurityException {
    return pem("CERTIFICATE", certificate.getEncoded());
  }

  public String keyPem() {
    return pem("PRIVATE KEY", keys.getPrivate().getEncoded());
  }

  /** For a peer that shows this certificate, and trusts only this one. */
  public SSLContext context() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("key", keys.getPrivate(), new char[0], new X509Certificate[] {certificate});
    KeyManagerFactory own = KeyManagerFactory.getInstance("SunX509");
    own.init(store, new char[0]);
    TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
    trusted.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
    return context;
  }

  /** The RSA keys are short, since longer ones take much longer to make. */
  private static KeyPair newKeys(String kind) throws GeneralSecurityException {
    boolean curve = kind.startsWith("secp");
    String algorithm = kind.equals(RESTRICTED_PSS) ? "RSASSA-PSS" : kind;
    KeyPairGenerator generator = KeyPairGenerator.getInstance(curve ? "EC" : algorithm);
    if (curve) {
      generator.initialize(new ECGenParameterSpec(kind));
    } else if (kind.startsWith("RSA")) {
      var only = new PSSParameterSpec("SHA-384", "MGF1", MGF1ParameterSpec.SHA384, 48, 1);
      generator.initialize(
          new RSAKeyGenParameterSpec(
              1024, RSAKeyGenParameterSpec.F4, kind.equals(RESTRICTED_PSS) ? only : null));
    }
    return generator.generateKeyPair();
  }

  private static String pem(String label, byte[] der) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(der));
  }
}
