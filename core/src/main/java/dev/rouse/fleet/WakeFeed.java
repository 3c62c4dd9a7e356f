package dev.rouse.fleet;

import dev.rouse.admission.WakeListener;
import dev.rouse.fleet.Messages.Cursor;
import dev.rouse.fleet.Messages.Notice;
import dev.rouse.fleet.Messages.Notices;
import dev.rouse.route.ObjectKey;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** This proxy's cold starts. Each scaler keeps a request open here, which the next one ends. */
@Singleton
final class WakeFeed implements WakeListener {
  /** How long a reader waits before it is told that nothing has happened. */
  static final Duration WAIT = Duration.ofSeconds(10);

  private static final int MAX_ROUTES = 10_000;
  private static final int MAX_READERS = 256;

  private final String instance;
  private final Clock clock;
  private final List<WakeListener> listeners = new CopyOnWriteArrayList<>();

  /** The latest event of each route by version, and each route's version. Guarded by this. */
  private final NavigableMap<Long, Entry> events = new TreeMap<>();

  private final Map<ObjectKey, Long> versions = new HashMap<>();
  private final List<CompletableFuture<Boolean>> readers = new ArrayList<>();
  private long version;

  private record Entry(ObjectKey route, Wake wake, @Nullable Duration took) {}

  @Inject
  WakeFeed(Ledger ledger, Clock clock) {
    this.instance = ledger.instance();
    this.clock = clock;
  }

  /** Tells a scaler in the same server, which needs no request for it. */
  void listen(WakeListener listener) {
    listeners.add(listener);
  }

  @Override
  public void wanted(ObjectKey route, Wake wake) {
    publish(new Entry(route, wake, null));
    listeners.forEach(listener -> listener.wanted(route, wake));
  }

  @Override
  public void woke(ObjectKey route, Wake wake, Duration took) {
    publish(new Entry(route, wake, took));
    listeners.forEach(listener -> listener.woke(route, wake, took));
  }

  /**
   * Completes when there is something after the cursor, or after {@link #WAIT}.
   *
   * @throws RejectedExecutionException if too many readers are waiting
   */
  synchronized CompletableFuture<?> next(Cursor after) {
    if (!after.instance().equals(instance) || after.version() < version) {
      return CompletableFuture.completedFuture(true);
    }
    readers.removeIf(CompletableFuture::isDone);
    if (readers.size() >= MAX_READERS) {
      throw new RejectedExecutionException(MAX_READERS + " scalers are waiting already");
    }
    CompletableFuture<Boolean> reader = new CompletableFuture<>();
    readers.add(reader);
    return reader.completeOnTimeout(false, WAIT.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** A new reader gets no past events: they would wake what has gone back to sleep. */
  synchronized Notices read(Cursor after) {
    long seen = after.instance().equals(instance) ? after.version() : version;
    Instant now = clock.instant();
    List<Notice> notices =
        events.tailMap(seen, false).values().stream()
            .map(entry -> Notice.of(entry.route(), entry.wake(), entry.took(), now))
            .toList();
    return new Notices(new Cursor(instance, version), notices);
  }

  private void publish(Entry entry) {
    List<CompletableFuture<Boolean>> waiting;
    synchronized (this) {
      Long replaced = versions.put(entry.route(), ++version);
      if (replaced != null) {
        events.remove(replaced);
      }
      events.put(version, entry);
      if (events.size() > MAX_ROUTES) {
        versions.remove(events.pollFirstEntry().getValue().route());
      }
      waiting = List.copyOf(readers);
      readers.clear();
    }
    waiting.forEach(reader -> reader.complete(true));
  }
}
