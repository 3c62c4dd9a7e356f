package dev.rouse.tls;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Verifies a backend's certificate and name. Clients are never asked for a certificate. */
final class BackendTrust extends X509ExtendedTrustManager {
  /** Says why in words for the operator, through whatever the TLS library wraps it in. */
  static final class UntrustedException extends CertificateException {
    UntrustedException(String message) {
      super(message);
    }
  }

  /** The verifiers that were built from one set of certificates, by backend. */
  private record Verifiers(Certificates from, Map<String, X509ExtendedTrustManager> byBackend) {}

  private final Supplier<Certificates> certificates;
  private final boolean skip;

  private @Nullable Verifiers verifiers;

  BackendTrust(Supplier<Certificates> certificates, boolean skip) {
    this.certificates = certificates;
    this.skip = skip;
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    try {
      if (!skip) {
        verifier(engine.getPeerHost()).checkServerTrusted(chain, authType, engine);
      }
    } catch (GeneralSecurityException | IOException e) {
      throw new UntrustedException(
          "its certificate is not trusted for %s (%s)".formatted(engine.getPeerHost(), cause(e)));
    }
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    throw unused();
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    throw unused();
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    throw unused();
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    throw unused();
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    throw unused();
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return new X509Certificate[0];
  }

  private synchronized X509ExtendedTrustManager verifier(String backend)
      throws GeneralSecurityException, IOException {
    Certificates now = certificates.get();
    if (verifiers == null || !verifiers.from().equals(now)) {
      verifiers = new Verifiers(now, new HashMap<>());
    }
    List<X509Certificate> special = now.authoritiesByBackend().getOrDefault(backend, List.of());
    String key = special.isEmpty() ? "" : backend;
    X509ExtendedTrustManager verifier = verifiers.byBackend().get(key);
    if (verifier == null) {
      List<X509Certificate> anchors = new ArrayList<>(special);
      anchors.addAll(now.authorities());
      anchors.addAll(List.of(trusting(null).getAcceptedIssuers()));
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      for (X509Certificate anchor : anchors) {
        store.setCertificateEntry(Integer.toString(store.size()), anchor);
      }
      verifier = trusting(store);
      verifiers.byBackend().put(key, verifier);
    }
    return verifier;
  }

  /** Without a store, it trusts the system's roots. */
  private static X509ExtendedTrustManager trusting(@Nullable KeyStore store)
      throws GeneralSecurityException {
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(store);
    return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
  }

  private static String cause(Throwable e) {
    return e.getCause() == null ? String.valueOf(e.getMessage()) : cause(e.getCause());
  }

  private static CertificateException unused() {
    return new CertificateException("only backends are verified, and only through an engine");
  }
}
