package dev.rouse.kubernetes.trigger;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The webhook's port, and the certificate on it. For one thread at a time. */
final class WebhookServer implements AutoCloseable {
  /** The API server gives up sooner. A slower client is cut off, so that others get their turn. */
  private static final Duration EXCHANGE_TIMEOUT = Duration.ofSeconds(10);

  /** For every API server to see a new certificate before it is served. */
  private static final Duration TRUST_DELAY = Duration.ofSeconds(30);

  private final String host;
  private final WebhookListener listener;
  private Certificate served;
  private Certificate newest;
  private Instant trustedSince = Instant.MAX;

  WebhookServer(InetSocketAddress address, String host, Reviews reviews, Instant now)
      throws IOException {
    this.host = host;
    served = Certificate.issue(host, now);
    newest = served;
    listener = new WebhookListener(address, served.context(), reviews, EXCHANGE_TIMEOUT);
  }

  int port() {
    return listener.port();
  }

  /**
   * Renews the certificate when that is due. The old one is served until the new one is trusted.
   *
   * @param bundle the stored {@code caBundle}
   * @return what that should be, if it lacks a certificate
   */
  Optional<String> maintain(String bundle, Instant now) throws IOException {
    if (newest.isDueForRenewal(now)) {
      newest = Certificate.issue(host, now);
    }
    List<X509Certificate> trusted = CaBundle.read(bundle);
    if (!trusted.contains(newest.x509())) {
      trustedSince = Instant.MAX;
      return Optional.of(CaBundle.with(bundle, newest.x509(), now));
    }
    trustedSince = Collections.min(List.of(trustedSince, now));
    boolean urgent = !trusted.contains(served.x509());
    if (!served.equals(newest) && (urgent || !trustedSince.plus(TRUST_DELAY).isAfter(now))) {
      listener.use(newest.context());
      served = newest;
    }
    return Optional.empty();
  }

  @Override
  public void close() {
    listener.close();
  }
}
