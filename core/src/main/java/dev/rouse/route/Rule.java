package dev.rouse.route;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches a request for one of the hosts, under one of the prefixes, with all of the headers. An
 * empty list accepts anything. Values are kept as the user wrote them.
 */
public record Rule(List<String> hosts, List<String> pathPrefixes, List<Header> headers) {
  public Rule {
    hosts = List.copyOf(hosts);
    pathPrefixes = List.copyOf(pathPrefixes);
    headers = List.copyOf(headers);
  }

  /** The hosts, or {@code *} if there are none. */
  public List<String> hostsOrAny() {
    return hosts.isEmpty() ? List.of("*") : hosts;
  }

  /** The prefixes, or {@code /} if there are none. */
  public List<String> prefixesOrAny() {
    return pathPrefixes.isEmpty() ? List.of("/") : pathPrefixes;
  }

  /** A header that must be present and, if a value is given, have it as one whole line. */
  public record Header(String name, @Nullable String value) {}
}
