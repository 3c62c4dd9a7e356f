package dev.rouse.kubernetes.client;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Keeps Rouse from fighting over an object. From the third time that a write is undone, each revert
 * brings a pause: a minute, doubling to an hour. A quiet quarter of an hour clears the count.
 */
public final class Reverts<K> {
  private static final int TOLERATED = 2;
  private static final Backoff BACKOFF = new Backoff(Duration.ofMinutes(1), Duration.ofHours(1));
  private static final Duration MEMORY = Duration.ofMinutes(15);

  private final Map<K, Streak> streaks = new HashMap<>();

  private record Streak(int count, Instant pausedUntil) {}

  public synchronized void record(K key, Instant now) {
    streaks.values().removeIf(streak -> streak.pausedUntil().plus(MEMORY).isBefore(now));
    int count = streaks.getOrDefault(key, new Streak(0, now)).count() + 1;
    streaks.put(key, new Streak(count, now.plus(pause(count))));
  }

  /** The end of the last pause, which may be over. */
  public synchronized Optional<Instant> pausedUntil(K key) {
    return Optional.ofNullable(streaks.get(key))
        .filter(streak -> streak.count() > TOLERATED)
        .map(Streak::pausedUntil);
  }

  private static Duration pause(int count) {
    return count <= TOLERATED ? Duration.ZERO : BACKOFF.pause(count - TOLERATED - 1);
  }
}
