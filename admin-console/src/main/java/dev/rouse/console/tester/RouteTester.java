package dev.rouse.console.tester;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.Snapshot;
import dev.rouse.console.security.User;
import dev.rouse.route.ObjectKey;
import dev.rouse.routing.Explanation;
import dev.rouse.routing.Request;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Looks a request up in the routes that are in service. It counts nothing and wakes nothing. */
@Singleton
public final class RouteTester {
  private static final int MAX_CANDIDATES = 100;

  private final Catalog catalog;
  private final LiveRoutes liveRoutes;

  @Inject
  RouteTester(Catalog catalog, LiveRoutes liveRoutes) {
    this.catalog = catalog;
    this.liveRoutes = liveRoutes;
  }

  /**
   * The outcome of a test.
   *
   * @param winner as {@code namespace/name}; absent if there is none, or the user may not see it
   * @param candidates the routes that serve the host, the winner first
   */
  public record Trial(String summary, @Nullable String winner, List<Contender> candidates) {}

  /** A route whose verdict is wins, outranked, wrong-header or wrong-path. */
  public record Contender(
      String namespace, String name, String rule, String verdict, String reason) {}

  public Trial test(User user, String url, List<String> headerLines) {
    Request request = TypedRequest.of(url, headerLines);
    Snapshot snapshot = catalog.snapshot();
    Predicate<ObjectKey> visible =
        key -> snapshot.route(key).filter(entry -> user.sees(entry.source().id())).isPresent();
    // The proxy looks for these before it looks at any rule.
    LiveRoute probed = liveRoutes.matchProbe(request);
    if (probed != null) {
      return trial(
          Optional.of(probed.route().key()), visible, " by its healthcheckPathPrefix", List.of());
    }
    Explanation explanation = Explanation.of(snapshot.served(), request);
    List<Contender> contenders =
        explanation.candidates().stream()
            .filter(candidate -> visible.test(candidate.route()))
            .limit(MAX_CANDIDATES)
            .map(RouteTester::contender)
            .toList();
    return trial(explanation.winner(), visible, "", contenders);
  }

  private static Trial trial(
      Optional<ObjectKey> winner,
      Predicate<ObjectKey> visible,
      String how,
      List<Contender> contenders) {
    if (winner.isEmpty()) {
      return new Trial("No route matches, so Rouse answers 404.", null, contenders);
    }
    return visible.test(winner.get())
        ? new Trial(
            winner.get() + " gets this request" + how + ".", winner.get().toString(), contenders)
        : new Trial("A route that you may not see gets this request.", null, contenders);
  }

  private static Contender contender(Explanation.Candidate candidate) {
    return new Contender(
        candidate.route().namespace(),
        candidate.route().name(),
        candidate.host()
            + (candidate.pathPrefix().startsWith("/") ? "" : "/")
            + candidate.pathPrefix(),
        candidate.verdict().name().toLowerCase(Locale.ROOT).replace('_', '-'),
        candidate.reason());
  }
}
