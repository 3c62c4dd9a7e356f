package dev.rouse.fleet;

import dev.rouse.admission.Counts;
import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.demand.Tally;
import dev.rouse.demand.Totals;
import dev.rouse.fleet.Messages.Cursor;
import dev.rouse.fleet.Messages.Outside;
import dev.rouse.fleet.Messages.Report;
import dev.rouse.fleet.Messages.RouteCounts;
import dev.rouse.route.ObjectKey;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * This proxy's counts, as scalers read them. Every change gets a version, so that a reader is sent
 * only what it has not seen, and thousands of idle routes cost it nothing.
 */
@Singleton
final class Ledger {
  /** An outside proxy that has not reported for this long has no requests open. */
  static final Duration OUTSIDE_EXPIRY = Duration.ofMinutes(2);

  private static final int MAX_OUTSIDE_SOURCES = 10_000;

  private final LiveRoutes routes;
  private final Clock clock;
  private final String instance = UUID.randomUUID().toString();
  private final Instant started;

  /** By identity: a route that is deleted and created again starts its totals afresh. */
  private final Map<LiveRoute, Entry> entries = new HashMap<>();

  private final Map<String, Source> sources = new HashMap<>();
  private long version;

  private record Source(Instant heard, Map<ObjectKey, Long> inFlight) {}

  private static final class Entry {
    Tally tally = Tally.ZERO;
    long outsideRequests;
    long ended;
    long born;
    long changed;
    @Nullable Instant lastRequest;
  }

  @Inject
  Ledger(LiveRoutes routes, Clock clock) {
    this.routes = routes;
    this.clock = clock;
    this.started = clock.instant();
  }

  /** Tells this run of this proxy from all others. */
  String instance() {
    return instance;
  }

  synchronized Report report(Cursor after) {
    Instant now = clock.instant();
    long seen = after.instance().equals(instance) ? after.version() : 0;
    version++;
    entries.keySet().removeIf(live -> routes.find(live.route().key()).orElse(null) != live);
    Map<ObjectKey, Long> outside = outsideInFlight(now);
    List<RouteCounts> news = new ArrayList<>();
    for (LiveRoute live : routes.all()) {
      ObjectKey key = live.route().key();
      Entry entry = entries.computeIfAbsent(live, absent -> new Entry());
      refresh(entry, live, outside.getOrDefault(key, 0L), now);
      if (entry.changed > seen || entry.tally.hasOpenRequests()) {
        long idle = entry.lastRequest == null ? -1 : millisSince(entry.lastRequest, now);
        news.add(new RouteCounts(key, entry.born, entry.tally, idle));
      }
    }
    return new Report(new Cursor(instance, version), millisSince(started, now), news);
  }

  /** Counts an outside proxy's requests as this proxy's, which is how every scaler gets them. */
  synchronized void add(Outside report) {
    Map<ObjectKey, Long> inFlight = new HashMap<>();
    for (Messages.OutsideCounts line : report.routes()) {
      LiveRoute live = routes.find(line.route()).orElse(null);
      if (live != null) {
        entries.computeIfAbsent(live, absent -> new Entry()).outsideRequests +=
            Math.max(0, line.counts().requests());
        inFlight.put(line.route(), Math.max(0, line.counts().inFlight()));
      }
    }
    sources.remove(report.source());
    if (!inFlight.isEmpty() && sources.size() < MAX_OUTSIDE_SOURCES) {
      sources.put(report.source(), new Source(clock.instant(), inFlight));
    }
  }

  private void refresh(Entry entry, LiveRoute live, long outsideInFlight, Instant now) {
    Counts own = live.counts();
    Counts counted =
        new Counts(own.inFlight() + outsideInFlight, own.requests() + entry.outsideRequests);
    long ended = live.outcomes().count();
    Totals totals = ended == entry.ended ? entry.tally.totals() : Totals.of(live.outcomes());
    entry.ended = ended;
    Tally tally = new Tally(counted, live.bypassCounts(), live.held(), totals);
    if (tally.equals(entry.tally)) {
      return;
    }
    if (!counted.equals(entry.tally.counted())) {
      entry.lastRequest = now;
    }
    entry.born = entry.born == 0 ? version : entry.born;
    entry.changed = version;
    entry.tally = tally;
  }

  private Map<ObjectKey, Long> outsideInFlight(Instant now) {
    sources.values().removeIf(source -> source.heard().plus(OUTSIDE_EXPIRY).isBefore(now));
    Map<ObjectKey, Long> sums = new HashMap<>();
    for (Source source : sources.values()) {
      source.inFlight().forEach((route, count) -> sums.merge(route, count, Long::sum));
    }
    return sums;
  }

  private static long millisSince(Instant time, Instant now) {
    return Math.max(0, Duration.between(time, now).toMillis());
  }
}
