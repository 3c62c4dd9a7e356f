package dev.rouse.tls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** Chooses the certificate for a handshake: by SNI for a client, the operator's for a backend. */
final class Keys extends X509ExtendedKeyManager {
  private final Supplier<Certificates> certificates;

  /** The handshake asks for the chain and key of its choice next, even across a reload. */
  private static final ThreadLocal<Identity> CHOSEN = new ThreadLocal<>();

  Keys(Supplier<Certificates> certificates) {
    this.certificates = certificates;
  }

  @Override
  public @Nullable String chooseEngineServerAlias(
      String keyType, Principal[] issuers, SSLEngine engine) {
    String name = "";
    if (engine.getHandshakeSession() instanceof ExtendedSSLSession session) {
      for (SNIServerName requested : session.getRequestedServerNames()) {
        name = new String(requested.getEncoded(), US_ASCII);
      }
    }
    return choose(certificates.get().serving(name), identity -> identity.isOfType(keyType));
  }

  @Override
  public @Nullable String chooseEngineClientAlias(
      String[] keyTypes, Principal @Nullable [] issuers, SSLEngine engine) {
    List<Principal> wanted = issuers == null ? List.of() : List.of(issuers);
    return choose(
        certificates.get().own(),
        identity ->
            Arrays.stream(keyTypes).anyMatch(identity::isOfType)
                && (wanted.isEmpty()
                    || identity.chain().stream()
                        .anyMatch(link -> wanted.contains(link.getIssuerX500Principal()))));
  }

  @Override
  public X509Certificate @Nullable [] getCertificateChain(String alias) {
    return chosen(alias).map(found -> found.chain().toArray(X509Certificate[]::new)).orElse(null);
  }

  @Override
  public @Nullable PrivateKey getPrivateKey(String alias) {
    return chosen(alias).map(Identity::key).orElse(null);
  }

  @Override
  public String[] getServerAliases(String keyType, Principal[] issuers) {
    return new String[0];
  }

  @Override
  public String[] getClientAliases(String keyType, Principal[] issuers) {
    return new String[0];
  }

  @Override
  public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
    return null;
  }

  @Override
  public @Nullable String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
    return null;
  }

  /** Netty also asks for the aliases in its cache, and forgets those that get no answer. */
  private static Optional<Identity> chosen(String alias) {
    return Optional.ofNullable(CHOSEN.get()).filter(identity -> identity.alias().equals(alias));
  }

  private @Nullable String choose(List<Identity> candidates, Predicate<Identity> fits) {
    Optional<Identity> choice = candidates.stream().filter(fits).findFirst();
    choice.ifPresent(CHOSEN::set);
    return choice.map(Identity::alias).orElse(null);
  }
}
