package dev.rouse.console.watching;

import dev.rouse.admission.Outcomes;
import dev.rouse.demand.Totals;
import dev.rouse.status.RouteStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last hour of one route. A quiet stretch keeps only its two ends, so sleep costs no memory.
 */
final class History {
  private static final Duration LENGTH = Duration.ofHours(1);
  private static final Duration RECENT = Duration.ofMinutes(5);

  // All guarded by this object's lock.
  private final List<Sample> samples = new ArrayList<>();
  private Totals counted = Totals.NONE;
  private Instant sampledAt;
  private Instant seenAt;
  private long peakInFlight;
  private long peakHeld;
  private long sleptMillis;

  History(Instant now) {
    this.sampledAt = now;
    this.seenAt = now;
  }

  /** Takes a reading, and closes the step if it has lasted long enough. */
  synchronized void see(RouteStatus status, Instant now, Duration step) {
    if (status.scaling() != null
        && status.ready() == 0
        && Integer.valueOf(0).equals(status.scaling().wanted())) {
      sleptMillis += Math.max(0, Duration.between(seenAt, now).toMillis());
    }
    seenAt = now;
    peakInFlight = Math.max(peakInFlight, status.demand().inFlight());
    peakHeld = Math.max(peakHeld, status.demand().held());
    if (Duration.between(sampledAt, now).abs().compareTo(step) >= 0) {
      add(sample(status, now));
      counted = status.totals();
      sampledAt = now;
      peakInFlight = 0;
      peakHeld = 0;
    }
  }

  /** The oldest first. The first may lie before the hour, so that a line reaches its edge. */
  synchronized List<Sample> samples() {
    return List.copyOf(samples);
  }

  /** The time without a replica, in which the workload would otherwise have had one. */
  synchronized double sleptHours() {
    return sleptMillis / 3_600_000.0;
  }

  /** The 5xx responses of the last five minutes. */
  synchronized long recentErrors() {
    long errors = 0;
    long since = seenAt.minus(RECENT).getEpochSecond();
    for (int i = samples.size() - 1; i >= 0 && samples.get(i).time() > since; i--) {
      errors += samples.get(i).status5xx();
    }
    return errors;
  }

  private void add(Sample sample) {
    int size = samples.size();
    if (size >= 2
        && sample.isAsQuietAs(samples.get(size - 1))
        && sample.isAsQuietAs(samples.get(size - 2))) {
      samples.remove(size - 1);
    }
    samples.add(sample);
    while (samples.size() > 1 && samples.get(1).time() <= sample.time() - LENGTH.toSeconds()) {
      samples.remove(0);
    }
  }

  private Sample sample(RouteStatus status, Instant now) {
    Totals step = status.totals().equals(counted) ? Totals.NONE : status.totals().minus(counted);
    int[] byClass = new int[6];
    step.statuses()
        .forEach(
            (code, count) -> byClass[Math.max(2, Math.min(5, code / 100))] += count.intValue());
    Integer wanted = status.scaling() == null ? null : status.scaling().wanted();
    return new Sample(
        now.getEpochSecond(),
        (int) Math.max(1, Math.round(Duration.between(sampledAt, now).toMillis() / 1000.0)),
        (float) status.demand().rate(),
        (int) peakInFlight,
        (int) peakHeld,
        status.ready(),
        wanted == null ? status.ready() : wanted,
        byClass[2],
        byClass[3],
        byClass[4],
        byClass[5],
        quantile(step, 0.5),
        quantile(step, 0.95),
        quantile(step, 0.99));
  }

  /** As Prometheus does it: the 5th of 10 requests between 10 and 25 ms took 17.5 ms. */
  static @Nullable Float quantile(Totals totals, double share) {
    if (totals.count() == 0) {
      return null;
    }
    double rank = share * totals.count();
    long below = 0;
    long from = 0;
    for (int i = 0; i < totals.atMost().size(); i++) {
      long upTo = Outcomes.BUCKETS.get(i).toMillis();
      long atMost = totals.atMost().get(i);
      if (atMost >= rank) {
        return (float) (from + (upTo - from) * (rank - below) / (atMost - below));
      }
      below = atMost;
      from = upTo;
    }
    return (float) from;
  }
}
