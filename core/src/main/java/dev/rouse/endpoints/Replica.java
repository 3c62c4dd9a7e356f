package dev.rouse.endpoints;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A pod or host that takes requests, and how busy it is. Safe for any thread, without a lock. */
public final class Replica {
  /** Kept in the same word as the count, so that no request slips in after retirement. */
  private static final int RETIRED = 1 << 30;

  private final List<Address> addresses;
  private final AtomicInteger state = new AtomicInteger();
  private final AtomicLong lastDialNanos = new AtomicLong();
  private final CompletableFuture<Void> drained = new CompletableFuture<>();
  private volatile boolean refusing;
  private volatile long refusingSinceNanos;

  /** The same pod, from before it turned unready or changed addresses; it shares the cap. */
  private final List<Replica> earlier;

  Replica(List<Address> addresses, List<Replica> earlier) {
    this.addresses = List.copyOf(addresses);
    this.earlier = earlier;
  }

  /** Where it listens; the first of its {@link #addresses}. */
  public Address address() {
    return addresses.get(0);
  }

  /** The addresses to try in turn: one for each IP family, the Service's primary one first. */
  public List<Address> addresses() {
    return addresses;
  }

  /** The requests that this proxy has open on it. */
  public int inFlight() {
    return state.get() & ~RETIRED;
  }

  /** Whether it has left its Service for good, so that idle connections to it can close. */
  public boolean isRetired() {
    return (state.get() & RETIRED) != 0;
  }

  /** Whether its last dial failed. Until one succeeds, it gets only an occasional request. */
  public boolean isRefusing() {
    return refusing;
  }

  /** Notes a failed dial. */
  public void refused(long nowNanos) {
    lastDialNanos.set(nowNanos);
    if (!refusing) {
      refusingSinceNanos = nowNanos;
      refusing = true;
    }
  }

  /** Notes a successful dial. */
  public void accepted() {
    refusing = false;
  }

  /** Ends a request that {@link Backend#acquire} began. */
  public void release() {
    if (state.decrementAndGet() == RETIRED) {
      drained.complete(null);
    }
  }

  /** Takes a place, unless it is retired, full, or refused a dial less than the pause ago. */
  boolean tryAcquire(int limit, long nowNanos, long pauseNanos) {
    if (refusing) {
      long last = lastDialNanos.get();
      if (nowNanos - last < pauseNanos || !lastDialNanos.compareAndSet(last, nowNanos)) {
        return false;
      }
    }
    int room = Math.min(limit, RETIRED);
    for (int i = 0; i < earlier.size(); i++) {
      room -= earlier.get(i).inFlight();
    }
    for (int seen = state.get(); seen < room; seen = state.get()) {
      if (state.compareAndSet(seen, seen + 1)) {
        return true;
      }
    }
    return false;
  }

  boolean hasRefusedFor(long nanos, long nowNanos) {
    return refusing && nowNanos - refusingSinceNanos >= nanos;
  }

  void retire() {
    if (state.updateAndGet(seen -> seen | RETIRED) == RETIRED) {
      drained.complete(null);
    }
  }

  CompletableFuture<Void> drained() {
    return drained;
  }
}
