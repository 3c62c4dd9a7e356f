package dev.rouse.routing;

import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Why each rule won or lost a request. The order of the matching rules is the {@link RouteTable}'s
 * own: each is asked for by a table of that rule alone, or of it and the winner.
 *
 * @param candidates the winner first, if there is one, then the nearest misses
 */
public record Explanation(List<Candidate> candidates) {
  /** How far a route got, the best first. */
  public enum Verdict {
    WINS,
    /** It matches, and would win if the routes above it were gone. */
    OUTRANKED,
    WRONG_HEADER,
    WRONG_PATH
  }

  /** A route that serves the request's host, by the host and prefix of it that came nearest. */
  public record Candidate(
      ObjectKey route, String host, String pathPrefix, Verdict verdict, String reason) {}

  /** Explains the request among these routes. Routes for other hosts are left out. */
  public static Explanation of(Collection<Route> routes, Request request) {
    List<Line> lines =
        routes.stream()
            .sorted(RouteTable.SENIORITY)
            .flatMap(Line::of)
            .filter(line -> matches(new Rule(List.of(line.host()), List.of(), List.of()), request))
            .toList();
    Line winner = best(lines, request);
    Map<ObjectKey, List<Line>> byRoute = new LinkedHashMap<>();
    lines.forEach(
        line -> byRoute.computeIfAbsent(line.route().key(), key -> new ArrayList<>()).add(line));
    return new Explanation(
        byRoute.values().stream()
            .map(own -> judge(own, winner, request))
            .sorted(Comparator.comparing(Candidate::verdict))
            .toList());
  }

  /** The route that gets the request. */
  public Optional<ObjectKey> winner() {
    return candidates.stream()
        .filter(candidate -> candidate.verdict() == Verdict.WINS)
        .map(Candidate::route)
        .findFirst();
  }

  private static Candidate judge(List<Line> own, @Nullable Line winner, Request request) {
    Line best = best(own, request);
    if (best != null && winner != null) {
      return best.route().key().equals(winner.route().key())
          ? best.judged(Verdict.WINS, "It is the closest match.")
          : best.judged(Verdict.OUTRANKED, outranked(best, winner, request));
    }
    Line near = new RouteTable<>(own, line -> List.of(line.rule(List.of()))).find(request);
    if (near == null) {
      String prefixes = own.stream().map(Line::prefix).distinct().collect(Collectors.joining(", "));
      return own.get(0).judged(Verdict.WRONG_PATH, "The path is not under " + prefixes + ".");
    }
    String missing =
        near.headers().stream()
            .filter(header -> !matches(new Rule(List.of(), List.of(), List.of(header)), request))
            .map(header -> header.name() + (header.value() == null ? "" : ": " + header.value()))
            .collect(Collectors.joining(" and "));
    return near.judged(Verdict.WRONG_HEADER, "The request lacks the header " + missing + ".");
  }

  /** The first thing in which the two differ is what decided. */
  private static String outranked(Line loser, Line winner, Request request) {
    if (!Hosts.normalize(loser.host()).equals(Hosts.normalize(winner.host()))) {
      return "The winner names the host more closely.";
    }
    if (!Paths.trim(loser.prefix()).equals(Paths.trim(winner.prefix()))) {
      return "The winner has a longer path prefix.";
    }
    if (winner.equals(best(List.of(loser, winner), request))) {
      return loser.headers().size() == winner.headers().size()
          ? "The winner asks for more header values."
          : "The winner asks for more headers.";
    }
    return loser.route().created().getEpochSecond() == winner.route().created().getEpochSecond()
        ? "The rules are equal and as old, so the name that sorts last wins."
        : "The rules are equal, so the older route wins.";
  }

  private static @Nullable Line best(List<Line> lines, Request request) {
    return new RouteTable<>(lines, line -> List.of(line.rule(line.headers()))).find(request);
  }

  private static boolean matches(Rule rule, Request request) {
    return new RouteTable<>(List.of(rule), List::of).find(request) != null;
  }

  /** One host and one prefix of a rule. */
  private record Line(Route route, String host, String prefix, List<Rule.Header> headers) {
    static Stream<Line> of(Route route) {
      return route.rules().stream()
          .flatMap(
              rule ->
                  rule.hostsOrAny().stream()
                      .flatMap(
                          host ->
                              rule.prefixesOrAny().stream()
                                  .map(prefix -> new Line(route, host, prefix, rule.headers()))));
    }

    Rule rule(List<Rule.Header> asked) {
      return new Rule(List.of(host), List.of(prefix), asked);
    }

    Candidate judged(Verdict verdict, String reason) {
      return new Candidate(route.key(), host, prefix, verdict, reason);
    }
  }
}
