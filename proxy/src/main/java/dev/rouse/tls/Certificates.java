package dev.rouse.tls;

import dev.rouse.routing.Hosts;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Every certificate at one moment, by the names that lead to it.
 *
 * @param own the operator's, with the default first
 * @param byName for exact names and wildcards; several if they differ in their kind of key
 * @param authorities trusted for every backend, besides the system's
 * @param authoritiesByBackend trusted for one backend, so that no route can vouch for another's
 * @param onlyRsaAndEc whether all keys are of the kinds that Netty can hand to BoringSSL
 */
record Certificates(
    List<Identity> own,
    Map<String, List<Identity>> byName,
    List<X509Certificate> authorities,
    Map<String, List<X509Certificate>> authoritiesByBackend,
    boolean onlyRsaAndEc) {

  /** A route's certificate, for its hosts and for the name of its backend. */
  record Claim(
      Identity identity, List<String> hosts, String backend, List<X509Certificate> authorities) {}

  /** The operator's certificate wins a name over a route's, and a senior route's over a junior. */
  static Certificates of(List<Identity> own, List<X509Certificate> extra, List<Claim> claims) {
    Map<String, List<Identity>> byName = new HashMap<>();
    List<X509Certificate> authorities = new ArrayList<>(extra);
    Map<String, List<X509Certificate>> byBackend = new HashMap<>();
    for (Identity identity : own) {
      authorities.addAll(identity.chain());
      for (String name : identity.names()) {
        byName.computeIfAbsent(name, absent -> new ArrayList<>()).add(identity);
      }
    }
    for (Claim claim : claims) {
      claim.hosts().forEach(host -> byName.putIfAbsent(host, List.of(claim.identity())));
      byBackend
          .computeIfAbsent(claim.backend(), absent -> new ArrayList<>())
          .addAll(claim.authorities());
    }
    boolean usual =
        Stream.concat(own.stream(), claims.stream().map(Claim::identity))
            .allMatch(identity -> identity.isOfType("RSA") || identity.isOfType("EC"));
    return new Certificates(own, byName, authorities, byBackend, usual);
  }

  /** Those for the name itself, else for a wildcard over its first label, else the default. */
  List<Identity> serving(String serverName) {
    String name = Hosts.normalize(serverName);
    List<Identity> found = byName.get(name);
    int dot = name.indexOf('.');
    if (found == null && dot > 0) {
      found = byName.get("*" + name.substring(dot));
    }
    return found != null ? found : own.subList(0, Math.min(1, own.size()));
  }
}
