package dev.rouse.admission;

import dev.rouse.endpoints.Backend;
import dev.rouse.endpoints.Replica;
import dev.rouse.headers.LoopDetection;

/**
 * One attempt to pass a request on.
 *
 * @param path the wire path to send; the client's own, unless a health check prefix was cut off
 * @param resent whether a connection has already broken under this request
 * @param hopToken what stands for the route in {@link LoopDetection#HEADER}
 */
public record Forward(
    Backend backend,
    Replica replica,
    String path,
    ColdStartHeader coldStart,
    boolean resent,
    String hopToken) {
  /** An attempt whose route is not known. */
  public Forward(
      Backend backend, Replica replica, String path, ColdStartHeader coldStart, boolean resent) {
    this(backend, replica, path, coldStart, resent, LoopDetection.UNKNOWN_ROUTE);
  }

  /** What the response says in {@code X-KEDA-HTTP-Cold-Start}. */
  public enum ColdStartHeader {
    ABSENT,
    FALSE,
    TRUE
  }
}
