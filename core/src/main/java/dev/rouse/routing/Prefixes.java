package dev.rouse.routing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.route.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules of one host, by path prefix. Filled once, by the {@link RouteTable} that owns it. */
final class Prefixes<T> {
  private final Map<String, List<Candidate<T>>> byPrefix = new HashMap<>(2);
  private int longest;

  /** What a request that no prefix takes gets, if its headers have no say. */
  private @Nullable T otherwise;

  void add(Rule rule, T value) {
    Candidate<T> candidate =
        new Candidate<>(rule.headers().stream().map(Wanted::of).toList(), rank(rule), value);
    for (String written : rule.prefixesOrAny()) {
      String prefix = Paths.trim(written);
      longest = Math.max(longest, prefix.length());
      List<Candidate<T>> ranked = byPrefix.computeIfAbsent(prefix, p -> new ArrayList<>(1));
      int place = ranked.size();
      while (place > 0 && ranked.get(place - 1).rank() < candidate.rank()) {
        place--;
      }
      ranked.add(place, candidate);
      if (prefix.isEmpty()) {
        otherwise = ranked.get(0).headers().isEmpty() ? ranked.get(0).value() : null;
      }
    }
  }

  @Nullable T find(Request request) {
    if (longest > 0) {
      String path = Paths.trim(Paths.decode(request.path()));
      int end = path.length() <= longest ? path.length() : path.lastIndexOf('/', longest);
      for (; end > 0; end = path.lastIndexOf('/', end - 1)) {
        T found = firstMatch(path.substring(0, end), request);
        if (found != null) {
          return found;
        }
      }
    }
    // With thousands of hosts, each object that is spared here is a miss in the processor's cache.
    return otherwise != null ? otherwise : firstMatch("", request);
  }

  private @Nullable T firstMatch(String prefix, Request request) {
    List<Candidate<T>> ranked = byPrefix.get(prefix);
    if (ranked != null) {
      for (Candidate<T> candidate : ranked) {
        if (candidate.accepts(request)) {
          return candidate.value();
        }
      }
    }
    return null;
  }

  /** More headers rank higher; among as many, more with a value. */
  private static long rank(Rule rule) {
    long valued = rule.headers().stream().filter(header -> header.value() != null).count();
    return ((long) rule.headers().size() << Integer.SIZE) + valued;
  }

  private record Candidate<T>(List<Wanted> headers, long rank, T value) {
    boolean accepts(Request request) {
      for (Wanted header : headers) {
        if (!header.isIn(request)) {
          return false;
        }
      }
      return true;
    }
  }

  /** A door gives each byte as one character, so UTF-8 is also looked for in that form. */
  private record Wanted(String name, @Nullable String value, String asBytes) {
    static Wanted of(Rule.Header header) {
      String value = header.value();
      return new Wanted(
          header.name(), value, value == null ? "" : new String(value.getBytes(UTF_8), ISO_8859_1));
    }

    boolean isIn(Request request) {
      List<String> lines = request.headers(name);
      return value == null ? !lines.isEmpty() : lines.contains(asBytes) || lines.contains(value);
    }
  }
}
