package dev.rouse.wire;

import dev.rouse.admission.EventLoop.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioExecutor;

/**
 * Timers that are set and cancelled in constant time. Those of one delay fall due in the order in
 * which they were set, so each delay needs only a list, and one real timer for its head.
 */
final class Timers {
  /** Empty lists are kept for their next use, unless odd delays have made this many. */
  private static final int KEPT_LANES = 32;

  /** Longer delays would overflow the clock's arithmetic. */
  private static final Duration LONGEST = Duration.ofDays(3650);

  private static final Logger LOG = Logger.getLogger(Timers.class.getName());

  private final XnioExecutor thread;
  private final LongSupplier clock;
  private final Map<Duration, Lane> lanes = new HashMap<>();

  Timers(XnioExecutor thread, LongSupplier clock) {
    this.thread = thread;
    this.clock = clock;
  }

  Timer schedule(Duration delay, Runnable task) {
    Lane lane = lanes.get(delay);
    if (lane == null) {
      lane = new Lane(delay);
      lanes.put(delay, lane);
    }
    return lane.add(task);
  }

  private final class Lane {
    private final Duration delay;
    private final long delayNanos;

    /** Closes the ring: the next entry is the first due, and the previous one the last. */
    private final Entry ring = new Entry(this, 0, () -> {});

    private XnioExecutor.@Nullable Key alarm;

    Lane(Duration delay) {
      this.delay = delay;
      this.delayNanos = (delay.compareTo(LONGEST) < 0 ? delay : LONGEST).toNanos();
    }

    Entry add(Runnable task) {
      Entry entry = new Entry(this, clock.getAsLong() + delayNanos, task);
      entry.previous = ring.previous;
      entry.next = ring;
      ring.previous.next = entry;
      ring.previous = entry;
      if (alarm == null) {
        arm(delayNanos);
      }
      return entry;
    }

    private void arm(long nanos) {
      alarm = thread.executeAfter(this::fire, nanos / 1_000_000 + 1, TimeUnit.MILLISECONDS);
    }

    private void fire() {
      long now = clock.getAsLong();
      while (ring.next != ring && ring.next.dueNanos - now <= 0) {
        Entry due = ring.next;
        due.unlink();
        try {
          due.task.run();
        } catch (RuntimeException e) {
          LOG.log(Level.SEVERE, "A timer failed", e);
        }
      }
      alarm = null;
      if (ring.next == ring) {
        lanes.remove(delay, this);
      } else {
        arm(Math.max(0, ring.next.dueNanos - clock.getAsLong()));
      }
    }

    private void dropIfSurplus() {
      if (ring.next == ring && lanes.size() > KEPT_LANES && alarm != null) {
        alarm.remove();
        lanes.remove(delay, this);
      }
    }
  }

  private static final class Entry implements Timer {
    private final Lane lane;
    private final long dueNanos;
    private final Runnable task;
    private Entry previous = this;
    private Entry next = this;

    Entry(Lane lane, long dueNanos, Runnable task) {
      this.lane = lane;
      this.dueNanos = dueNanos;
      this.task = task;
    }

    @Override
    public void cancel() {
      unlink();
      lane.dropIfSurplus();
    }

    private void unlink() {
      previous.next = next;
      next.previous = previous;
      previous = this;
      next = this;
    }
  }
}
