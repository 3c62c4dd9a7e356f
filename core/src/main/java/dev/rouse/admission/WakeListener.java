package dev.rouse.admission;

import dev.rouse.route.ObjectKey;
import java.time.Duration;
import java.time.Instant;

/**
 * Hears of cold starts as they happen, each route's in order. All listeners share one thread, off
 * the request path, so one that blocks delays every wake.
 */
public interface WakeListener {
  /**
   * A counted request found no replica ready; it is already in the route's counts. While requests
   * keep coming this repeats, at most every 100 ms.
   */
  void wanted(ObjectKey route, Wake wake);

  /** The first replica is ready. */
  default void woke(ObjectKey route, Wake wake, Duration took) {}

  /** The request that began a cold start. The texts are printable and at most a line long. */
  record Wake(Instant at, String method, String path, String userAgent) {}
}
