package dev.rouse.tls;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.routing.Hosts;
import dev.rouse.text.Pem;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyException;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;

/**
 * A certificate with its chain and its key.
 *
 * @param alias tells it from every other, those that it replaces included
 * @param names the DNS names that it is for, in lower case
 */
record Identity(String alias, List<X509Certificate> chain, PrivateKey key, List<String> names) {
  private static final int DNS_NAME = 2;
  private static final PSSParameterSpec PSS_WITH_SHA_256 =
      new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1);

  /** Fails if the key is not the certificate's, as between the two writes of a renewal. */
  static Identity of(String certificatePem, String keyPem) throws GeneralSecurityException {
    List<X509Certificate> chain = Pem.certificates(certificatePem);
    X509Certificate leaf = chain.get(0);
    PrivateKey key = Pem.key(keyPem, leaf);
    if (!belongTogether(key, leaf.getPublicKey())) {
      throw new KeyException("its key belongs to another certificate");
    }
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(certificatePem.getBytes(UTF_8));
    return new Identity(HexFormat.of().formatHex(digest), chain, key, names(leaf));
  }

  /** Whether it can sign as the handshake asks, such as with {@code RSA} or {@code EC}. */
  boolean isOfType(String keyType) {
    return chain.get(0).getPublicKey().getAlgorithm().equals(keyType);
  }

  @Override
  public String toString() {
    return names.toString();
  }

  private static List<String> names(X509Certificate leaf) throws CertificateParsingException {
    Collection<List<?>> entries = leaf.getSubjectAlternativeNames();
    return entries == null
        ? List.of()
        : entries.stream()
            .filter(entry -> entry.get(0).equals(DNS_NAME))
            .map(entry -> Hosts.normalize(entry.get(1).toString()))
            .toList();
  }

  /** Either key may prescribe them, and Java has no default ones. */
  private static AlgorithmParameterSpec pssParameters(Key... keys) {
    for (Key key : keys) {
      if (key instanceof RSAKey rsa && rsa.getParams() != null) {
        return rsa.getParams();
      }
    }
    return PSS_WITH_SHA_256;
  }

  private static boolean belongTogether(PrivateKey key, PublicKey publicKey)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    if (key.getAlgorithm().equals("RSASSA-PSS")) {
      signature.setParameter(pssParameters(publicKey, key));
    }
    // Not empty: Java 17 fails to verify an EdDSA signature of nothing (JDK-8300399).
    byte[] message = "rouse".getBytes(UTF_8);
    signature.initSign(key);
    signature.update(message);
    byte[] signed = signature.sign();
    signature.initVerify(publicKey);
    try {
      signature.update(message);
      return signature.verify(signed);
    } catch (SignatureException e) {
      return false;
    }
  }
}
