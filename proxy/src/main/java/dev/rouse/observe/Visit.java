package dev.rouse.observe;

import dev.rouse.admission.Call;
import dev.rouse.admission.Forward;
import dev.rouse.admission.Forward.ColdStartHeader;
import dev.rouse.endpoints.Address;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import java.time.Clock;
import java.time.Duration;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/** Gathers the facts of one request while it lasts. */
public final class Visit {
  private final RequestHead head;
  private final ZonedDateTime start;
  private final long startNanos = System.nanoTime();
  private final @Nullable AccessLog log;
  private final @Nullable Trace trace;
  private @Nullable Address replica;
  private boolean coldStart;
  private long bytes;

  Visit(RequestHead head, Clock clock, @Nullable AccessLog log, @Nullable Trace trace) {
    this.head = head;
    this.start = ZonedDateTime.now(clock);
    this.log = log;
    this.trace = trace;
  }

  public void forwarded(Forward forward) {
    replica = forward.replica().address();
    coldStart = forward.coldStart() == ColdStartHeader.TRUE;
  }

  /** Makes the backend's span a child of this request's. */
  public void propagate(Headers toBackend) {
    if (trace != null) {
      trace.propagate(toBackend);
    }
  }

  /** Counts bytes of the response's body. */
  public void sent(long count) {
    bytes += count;
  }

  public void end(Call call) {
    Access access =
        new Access(
            head,
            start,
            Duration.ofNanos(System.nanoTime() - startNanos),
            call.status(),
            bytes,
            call.route().orElse(null),
            replica,
            coldStart,
            trace == null ? null : trace.id());
    if (trace != null) {
      trace.end(access);
    }
    if (log != null) {
      log.add(access);
    }
  }
}
