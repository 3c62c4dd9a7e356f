package dev.rouse.fleet;

import dev.rouse.demand.Demands;
import dev.rouse.demand.Tally;
import dev.rouse.fleet.Messages.Cursor;
import dev.rouse.fleet.Messages.Report;
import dev.rouse.fleet.Messages.RouteCounts;
import dev.rouse.route.ObjectKey;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What one proxy last reported, so that only the differences reach the demand. Not thread-safe. */
final class ProxyCounts {
  /** The totals of an older proxy, met for the first time, are history and not demand. */
  private static final Duration YOUNG = Duration.ofSeconds(30);

  /** How long totals must be watched to give a rate. */
  private static final Duration WARM_UP = Duration.ofSeconds(1);

  private final Demands demands;
  private final Instant watchingSince;
  private final Map<ObjectKey, RouteCounts> last = new HashMap<>();
  private Set<ObjectKey> busy = Set.of();
  private Cursor cursor = Cursor.START;
  private Instant lastReport = Instant.EPOCH;
  private Instant warmAt = Instant.MAX;

  ProxyCounts(Demands demands, Instant watchingSince) {
    this.demands = demands;
    this.watchingSince = watchingSince;
  }

  Cursor cursor() {
    return cursor;
  }

  /** Whether there are last values to go by. */
  boolean isWarm() {
    return !lastReport.isBefore(warmAt);
  }

  void accept(Report report, Instant now) {
    boolean history = false;
    if (!report.cursor().instance().equals(cursor.instance())) {
      Instant started = now.minusMillis(report.uptimeMillis());
      history = started.isBefore(watchingSince) || started.isBefore(now.minus(YOUNG));
      withdraw();
      last.clear();
      cursor = Cursor.START;
      lastReport = started;
      warmAt = history && !report.routes().isEmpty() ? now.plus(WARM_UP) : now;
    }
    Set<ObjectKey> stillBusy = new HashSet<>();
    Set<ObjectKey> vanished = new HashSet<>(busy);
    for (RouteCounts counts : report.routes()) {
      vanished.remove(counts.route());
      add(counts, history, now);
      if (counts.tally().hasOpenRequests()) {
        stillBusy.add(counts.route());
      }
    }
    vanished.forEach(this::close);
    busy = stillBusy;
    cursor = report.cursor();
    lastReport = now;
  }

  /** Takes the proxy's open requests out of the demand, since it has gone. */
  void withdraw() {
    busy.forEach(this::close);
    busy = Set.of();
  }

  /** Forgets the idle routes that do not pass the test. */
  void retain(Predicate<ObjectKey> exists) {
    last.keySet().removeIf(route -> !busy.contains(route) && !exists.test(route));
  }

  private void add(RouteCounts counts, boolean history, Instant now) {
    RouteCounts before = last.get(counts.route());
    Tally base;
    if (before != null && before.born() == counts.born()) {
      base = before.tally();
    } else {
      close(counts.route());
      boolean isNew = !history && counts.born() > cursor.version();
      base = isNew ? Tally.ZERO : counts.tally().atRest();
      if (!isNew && counts.idleMillis() >= 0) {
        demands.requestedAt(counts.route(), now.minusMillis(counts.idleMillis()));
      }
    }
    demands.add(counts.route(), counts.tally().minus(base), lastReport);
    last.put(counts.route(), counts);
  }

  private void close(ObjectKey route) {
    RouteCounts before = last.get(route);
    if (before != null && before.tally().hasOpenRequests()) {
      Tally atRest = before.tally().atRest();
      demands.add(route, atRest.minus(before.tally()), lastReport);
      last.put(route, new RouteCounts(route, before.born(), atRest, before.idleMillis()));
    }
  }
}
