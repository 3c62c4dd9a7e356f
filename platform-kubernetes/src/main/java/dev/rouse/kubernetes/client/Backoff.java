package dev.rouse.kubernetes.client;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** A pause that doubles up to a limit. */
public record Backoff(Duration first, Duration longest) {
  /** From 100 ms, four doublings give 1.6 s. */
  public Duration pause(int doublings) {
    return Collections.min(List.of(first.multipliedBy(1L << Math.min(doublings, 20)), longest));
  }
}
