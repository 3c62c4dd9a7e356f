package dev.rouse.fleet;

import dev.rouse.admission.Outcomes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** How the polls of the proxies go, for the add-on's {@code scaler_pinger} metrics. */
@Singleton
public final class PollStatistics {
  /** The upper bounds of the add-on's buckets, which end at five seconds. */
  public static final List<Duration> BUCKETS = Outcomes.BUCKETS.subList(0, 12);

  private final long[] atMost = new long[BUCKETS.size()];
  private long fetches;
  private long errors;
  private double seconds;
  private int proxies;
  private int unreachable;

  /**
   * Running totals, and the state of the last round.
   *
   * @param atMost for each of the {@link #BUCKETS}, the fetches that took no longer
   */
  public record Reading(
      long fetches, double seconds, List<Long> atMost, long errors, int proxies, int unreachable) {}

  @Inject
  public PollStatistics() {}

  public synchronized Reading read() {
    return new Reading(
        fetches, seconds, Arrays.stream(atMost).boxed().toList(), errors, proxies, unreachable);
  }

  synchronized void fetched(Duration took, boolean failed) {
    fetches++;
    errors += failed ? 1 : 0;
    seconds += Math.max(0, took.toNanos()) / 1e9;
    for (int i = 0; i < atMost.length; i++) {
      atMost[i] += took.compareTo(BUCKETS.get(i)) <= 0 ? 1 : 0;
    }
  }

  synchronized void round(int listed, int failing) {
    proxies = listed;
    unreachable = failing;
  }
}
