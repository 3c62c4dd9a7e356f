package dev.rouse.admission;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.WakeListener.Wake;
import dev.rouse.route.ObjectKey;
import dev.rouse.routing.Request;
import dev.rouse.text.Printable;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The cold start of one route, from the first request that finds it asleep to the first replica.
 */
final class Waking {
  private static final long REPEAT_NANOS = Duration.ofMillis(100).toNanos();

  /** A wake that nobody has asked about for this long has failed, and the next is a new one. */
  private static final long ABANDONED_NANOS = Duration.ofMinutes(5).toNanos();

  private final ObjectKey route;
  private final Clock clock;
  private final List<WakeListener> listeners;
  private final Executor notifier;

  /** One reference for both, so that the notices are in the order of the changes without a lock. */
  private final AtomicReference<State> state =
      new AtomicReference<>(new State(null, WakeNotices.NONE));

  /** The notifier runs one task at a time, and has at most one of this route waiting. */
  Waking(ObjectKey route, Clock clock, List<WakeListener> listeners, Executor notifier) {
    this.route = route;
    this.clock = clock;
    this.listeners = listeners;
    this.notifier = notifier;
  }

  /**
   * Asks for a replica on behalf of the request, and returns how long the wake has taken so far.
   */
  Duration want(Request request, long nowNanos) {
    while (true) {
      State before = requireNonNull(state.get());
      Begun seen = before.begun();
      if (seen != null && nowNanos - seen.toldNanos() < REPEAT_NANOS) {
        return Duration.ofNanos(nowNanos - seen.startNanos());
      }
      Begun next =
          seen == null || nowNanos - seen.toldNanos() > ABANDONED_NANOS
              ? new Begun(describe(request), nowNanos, nowNanos)
              : new Begun(seen.wake(), seen.startNanos(), nowNanos);
      if (change(before, new State(next, before.untold().wanted(next.wake())))) {
        return Duration.ofNanos(nowNanos - next.startNanos());
      }
    }
  }

  void end() {
    while (true) {
      State before = requireNonNull(state.get());
      Begun ended = before.begun();
      if (ended == null) {
        return;
      }
      Duration took = Duration.between(ended.wake().at(), clock.instant());
      if (change(before, new State(null, before.untold().woke(ended.wake(), took)))) {
        return;
      }
    }
  }

  /** The listeners take locks, which an I/O thread must not wait for. */
  private boolean change(State before, State after) {
    boolean changed = state.compareAndSet(before, after);
    if (changed && before.untold().isEmpty()) {
      notifier.execute(this::tell);
    }
    return changed;
  }

  private void tell() {
    state
        .getAndUpdate(now -> new State(now.begun(), WakeNotices.NONE))
        .untold()
        .tell(route, listeners);
  }

  private Wake describe(Request request) {
    return new Wake(
        clock.instant(),
        Printable.of(request.method()),
        Printable.of(request.path()),
        Printable.of(request.header("User-Agent")));
  }

  private record Begun(Wake wake, long startNanos, long toldNanos) {}

  private record State(@Nullable Begun begun, WakeNotices untold) {}
}
