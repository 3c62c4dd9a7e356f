package dev.rouse.tls;

import dev.rouse.endpoints.Backend;
import dev.rouse.route.Documents;
import dev.rouse.route.Documents.Document;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import dev.rouse.routing.Hosts;
import dev.rouse.text.Pem;
import dev.rouse.tls.Certificates.Claim;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;

/** The certificates that routes name in {@code tlsSecretName}. Each Secret is parsed once. */
final class RouteCertificates {
  private static final Logger LOG = Logger.getLogger(RouteCertificates.class.getName());
  private static final Document MISSING = new Document(Map.of(), Map.of());

  /** A Secret as last seen, and its last good contents. */
  private record Seen(Document secret, Optional<Contents> contents) {}

  private record Contents(Identity identity, List<X509Certificate> authorities) {}

  private Map<ObjectKey, Seen> seen = Map.of();

  /** The claims of the routes, which come in order of seniority. */
  List<Claim> claims(List<Route> routes, Documents documents) {
    Map<ObjectKey, Seen> next = new HashMap<>();
    List<Claim> claims = new ArrayList<>();
    for (Route route : routes) {
      String name = route.options().tlsSecretName();
      if (name != null) {
        next.computeIfAbsent(route.key().sibling(name), key -> look(key, documents))
            .contents()
            .ifPresent(contents -> claims.add(claim(route, contents)));
      }
    }
    seen = next;
    return claims;
  }

  /** A certificate serves only the hosts of its route, so none can be planted on another's. */
  private static Claim claim(Route route, Contents contents) {
    Identity identity = contents.identity();
    List<String> hosts = new ArrayList<>();
    for (Rule rule : route.rules()) {
      for (String written : rule.hosts()) {
        String host = Hosts.normalize(written);
        if (!host.isEmpty()) {
          hosts.add(host);
        }
      }
    }
    return new Claim(
        identity, hosts, Backend.serverNameOf(route.service()), contents.authorities());
  }

  private Seen look(ObjectKey key, Documents documents) {
    Document secret = documents.secrets().getOrDefault(key, MISSING);
    Seen before = seen.get(key);
    if (before != null && before.secret().equals(secret)) {
      return before;
    }
    try {
      return new Seen(secret, Optional.of(parse(secret.data())));
    } catch (GeneralSecurityException e) {
      boolean missing = secret.equals(MISSING);
      LOG.warning(
          "The Secret %s gives no certificate: %s"
              .formatted(key, missing ? "it is missing or empty" : e.getMessage()));
      return new Seen(secret, before == null || missing ? Optional.empty() : before.contents());
    }
  }

  /** Kedify's document names the keys the other way round. */
  private static Contents parse(Map<String, String> data) throws GeneralSecurityException {
    Identity identity =
        Identity.of(
            data.getOrDefault("tls.crt", data.getOrDefault("cert.tls", "")),
            data.getOrDefault("tls.key", data.getOrDefault("key.tls", "")));
    List<X509Certificate> authorities = new ArrayList<>(identity.chain());
    if (!data.getOrDefault("ca.crt", "").isBlank()) {
      authorities.addAll(Pem.certificates(data.getOrDefault("ca.crt", "")));
    }
    return new Contents(identity, authorities);
  }
}
