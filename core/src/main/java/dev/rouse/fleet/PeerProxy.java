package dev.rouse.fleet;

import dev.rouse.demand.Coverage;
import dev.rouse.demand.Demands;
import dev.rouse.endpoints.Address;
import dev.rouse.fleet.Messages.Cursor;
import dev.rouse.fleet.Messages.Notices;
import dev.rouse.fleet.Messages.Report;
import dev.rouse.platform.Fleet;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Another proxy, as a scaler sees it: one poll of its counts and one wait for its cold starts. */
final class PeerProxy {
  private static final Logger LOG = Logger.getLogger(PeerProxy.class.getName());

  static final Duration TIMEOUT = Duration.ofSeconds(2);

  static final Comparator<PeerProxy> SENIORITY =
      Comparator.comparing((PeerProxy peer) -> peer.met)
          .thenComparing(peer -> peer.address.toString());

  /**
   * A proxy that is neither ready nor answering has ended its requests by then, one way or other.
   */
  private static final Duration GIVE_UP = Duration.ofSeconds(10);

  private final Address address;
  private final String namespace;
  private final Instant met;
  private final Link link;
  private final Context context;
  private final ProxyCounts counts;

  // Guarded by this.
  private Cursor wakes = Cursor.START;
  private Instant knownUntil = Instant.EPOCH;
  private boolean ready;
  private boolean polling;
  private boolean waiting;
  private boolean failing;
  private boolean gone;

  /**
   * What all peers share.
   *
   * @param claim whether this address may count that run of a proxy: two may lead to the same one
   */
  record Context(
      Demands demands,
      PollStatistics statistics,
      Clock clock,
      Instant watchingSince,
      BiPredicate<Address, String> claim) {}

  PeerProxy(Fleet.Peer peer, Link link, Context context) {
    this.address = peer.admin();
    this.namespace = peer.namespace();
    this.met = context.clock().instant();
    this.link = link;
    this.context = context;
    this.counts = new ProxyCounts(context.demands(), context.watchingSince());
  }

  Link link() {
    return link;
  }

  boolean isShared() {
    return namespace.isEmpty();
  }

  /** Asks for the counts, unless the last request is still open. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callbacks handle both outcomes.
  synchronized void poll(boolean isReady, Predicate<ObjectKey> routeExists) {
    Instant asked = context.clock().instant();
    ready = isReady;
    counts.retain(routeExists);
    if (!ready && failing && knownUntil.plus(GIVE_UP).isBefore(asked)) {
      counts.withdraw();
    }
    if (!polling) {
      polling = true;
      link.get(Messages.COUNTS + "?" + counts.cursor().query(), TIMEOUT)
          .thenAccept(json -> accept(parse(json, Report.class), asked))
          .whenComplete((nothing, failure) -> polled(asked, failure));
    }
    if (!waiting) {
      awaitWakes();
    }
  }

  /** One that is starting or has drained gets no new requests, so its silence hides none. */
  synchronized Coverage coverage(Instant staleBefore) {
    if (!ready) {
      return Coverage.COMPLETE;
    }
    if (!counts.isWarm()) {
      return Coverage.UNKNOWN;
    }
    return failing || knownUntil.isBefore(staleBefore) ? Coverage.STALE : Coverage.COMPLETE;
  }

  synchronized Optional<Instant> knownUntil() {
    return ready ? Optional.of(knownUntil) : Optional.empty();
  }

  synchronized boolean isFailing() {
    return failing;
  }

  /** Whether it has yet to give its first answer or its first failure. */
  synchronized boolean isUntried() {
    return ready && !failing && !counts.isWarm();
  }

  synchronized void leave() {
    gone = true;
    counts.withdraw();
  }

  private void accept(Report report, Instant asked) {
    boolean mine = context.claim().test(address, report.cursor().instance());
    synchronized (this) {
      if (!gone) {
        Report counted =
            mine ? withinScope(report) : new Report(new Cursor("twin", 0), 0, List.of());
        counts.accept(counted, context.clock().instant());
        knownUntil = asked;
      }
    }
  }

  private Report withinScope(Report report) {
    return new Report(
        report.cursor(),
        report.uptimeMillis(),
        report.routes().stream().filter(counts -> speaksFor(counts.route())).toList());
  }

  /** Whoever owns a namespace also controls its own proxies. */
  private boolean speaksFor(ObjectKey route) {
    return isShared() || namespace.equals(route.namespace());
  }

  private synchronized void polled(Instant asked, @Nullable Throwable failure) {
    polling = false;
    if (gone) {
      return;
    }
    boolean failed = failure != null;
    context.statistics().fetched(Duration.between(asked, context.clock().instant()), failed);
    if (failure != null && !failing && ready) {
      Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
      LOG.warning(
          "Proxy %s does not answer (%s); nothing is scaled down until it does or is gone"
              .formatted(address, Printable.of(cause.toString())));
    } else if (!failed && failing && ready) {
      LOG.info("Proxy " + address + " answers");
    }
    failing = failed;
  }

  /** After a failure the next poll asks again, which paces the retries. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback handles both outcomes.
  private synchronized void awaitWakes() {
    waiting = !gone;
    if (waiting) {
      link.get(Messages.WAKES + "?" + wakes.query(), WakeFeed.WAIT.plus(TIMEOUT))
          .thenApply(json -> tell(parse(json, Notices.class)))
          .whenComplete(this::waited);
    }
  }

  private Cursor tell(Notices news) {
    news.notices().stream()
        .filter(notice -> speaksFor(notice.route()))
        .forEach(notice -> notice.tell(context.demands(), context.clock().instant()));
    return news.cursor();
  }

  private synchronized void waited(@Nullable Cursor next, @Nullable Throwable failure) {
    waiting = false;
    if (failure == null && next != null) {
      wakes = next;
      awaitWakes();
    }
  }

  private static <T> T parse(byte[] json, Class<T> type) {
    try {
      return Messages.read(json, type);
    } catch (IOException e) {
      throw new UncheckedIOException("not an answer of Rouse", e);
    }
  }
}
