package dev.rouse.observe;

import dev.rouse.endpoints.Address;
import dev.rouse.headers.RequestHead;
import dev.rouse.route.ObjectKey;
import dev.rouse.routing.Paths;
import java.time.Duration;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * A request that has ended.
 *
 * @param bytes of the response's body
 * @param replica the last one that it was sent to
 */
record Access(
    RequestHead request,
    ZonedDateTime start,
    Duration duration,
    int status,
    long bytes,
    @Nullable ObjectKey route,
    @Nullable Address replica,
    boolean coldStart,
    @Nullable String traceId) {

  /** Decoded, and without the query, which often holds secrets. */
  String path() {
    return Paths.decode(request.path());
  }

  Address client() {
    return new Address(request.origin().address(), request.origin().port());
  }
}
