package dev.rouse.fleet;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.admission.WakeListener.Wake;
import dev.rouse.fleet.Messages.Cursor;
import dev.rouse.fleet.Messages.Notice;
import dev.rouse.fleet.Messages.Outside;
import dev.rouse.lifecycle.Part;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/**
 * Answers the other replicas. Serve it under {@link #PREFIX} on the admin port, and nowhere else.
 */
@Singleton
public final class FleetEndpoint implements Part {
  public static final String PREFIX = "/fleet/";

  private final LiveRoutes routes;
  private final Ledger ledger;
  private final WakeFeed feed;
  private final Clock clock;

  /** A status and a JSON body. */
  @SuppressWarnings("ArrayRecordComponent") // Written once and never compared.
  public record Answer(int status, byte[] json) {}

  @Inject
  FleetEndpoint(LiveRoutes routes, Ledger ledger, WakeFeed feed, Clock clock) {
    this.routes = routes;
    this.ledger = ledger;
    this.feed = feed;
    this.clock = clock;
  }

  /** For a process that is only a proxy, where no collector shares its counts. */
  public static FleetEndpoint ofProxy(LiveRoutes routes, Clock clock) {
    Ledger ledger = new Ledger(routes, clock);
    return new FleetEndpoint(routes, ledger, new WakeFeed(ledger, clock), clock);
  }

  @Override
  public Stage stage() {
    return Stage.FOUNDATION;
  }

  @Override
  public void start() {
    routes.onWake(feed);
  }

  @Override
  public void stop() {}

  /**
   * Answers a request, which may take until the next cold start or ten seconds.
   *
   * @param executor builds an answer that had to wait, so that the request path does not
   */
  public CompletableFuture<Answer> answer(
      String method, String path, String query, byte[] body, Executor executor) {
    try {
      return switch (method + " " + path) {
        case "GET " + Messages.COUNTS -> now(200, ledger.report(Cursor.ofQuery(query)));
        case "GET " + Messages.WAKES -> wakes(Cursor.ofQuery(query), executor);
        case "POST " + Messages.WAKES -> done(accept(Messages.read(body, Notice.class)));
        case "POST " + Messages.OUTSIDE -> done(accept(Messages.read(body, Outside.class)));
        default -> refuse(404, "no such path");
      };
    } catch (IOException | IllegalArgumentException e) {
      return refuse(400, "not a message of Rouse: " + Printable.of(String.valueOf(e.getMessage())));
    } catch (RejectedExecutionException e) {
      return refuse(503, String.valueOf(e.getMessage()));
    }
  }

  /** Passes on a wake that no request asked for. False if this proxy lacks the route. */
  boolean accept(Notice notice) {
    boolean known = routes.find(notice.route()).isPresent();
    if (known) {
      notice.tell(feed, clock.instant());
    }
    return known;
  }

  /** False while this proxy has no routes to count the requests on. */
  boolean accept(Outside report) {
    ledger.add(report);
    for (Messages.OutsideCounts line : report.routes()) {
      boolean used = line.counts().requests() > 0 || line.counts().inFlight() > 0;
      if (used && routes.find(line.route()).filter(this::shouldWake).isPresent()) {
        feed.wanted(line.route(), new Wake(clock.instant(), "ENVOY", "", "an outside proxy"));
      }
    }
    return routes.isLoaded();
  }

  private boolean shouldWake(LiveRoute live) {
    return !live.backend().isReady() && !live.route().options().maintenance().isOn(clock);
  }

  private CompletableFuture<Answer> wakes(Cursor after, Executor executor) {
    return feed.next(after)
        .thenApplyAsync(news -> new Answer(200, Messages.write(feed.read(after))), executor);
  }

  private static CompletableFuture<Answer> done(boolean accepted) {
    return accepted ? now(200, Map.of()) : refuse(409, "this proxy does not have the route");
  }

  private static CompletableFuture<Answer> refuse(int status, String reason) {
    return now(status, Map.of("error", reason));
  }

  private static CompletableFuture<Answer> now(int status, Object message) {
    return CompletableFuture.completedFuture(new Answer(status, Messages.write(message)));
  }
}
