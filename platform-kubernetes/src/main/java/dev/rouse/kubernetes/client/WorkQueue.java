package dev.rouse.kubernetes.client;

import dev.rouse.lifecycle.Threads;
import dev.rouse.text.Durations;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Reconciles keys one at a time, on the leader alone. A key waits at most once, so the queue is
 * bounded by the number of objects. A failure is tried again after 100 ms, doubling to a minute.
 */
public final class WorkQueue<K> {
  private static final Logger LOG = Logger.getLogger(WorkQueue.class.getName());
  private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(100), Duration.ofMinutes(1));

  /** Makes the cluster match what the key's object asks for. Doing so twice must be harmless. */
  public interface Reconciler<K> {
    void reconcile(K key) throws IOException;
  }

  private final String name;
  private final Leadership leadership;
  private final BooleanSupplier onDuty;
  private final Supplier<? extends Collection<K>> allKeys;
  private final Reconciler<K> reconciler;
  private final ScheduledExecutorService worker;

  /** Guarded by this object's lock. */
  private final Map<K, ScheduledFuture<?>> waiting = new HashMap<>();

  /** The worker's alone. */
  private final Map<K, Integer> failures = new HashMap<>();

  /** Other replicas drop their keys, so a new leader starts with {@code allKeys}. */
  public WorkQueue(
      String name,
      Leadership leadership,
      Supplier<? extends Collection<K>> allKeys,
      Reconciler<K> reconciler) {
    this(name, leadership, leadership::isLeader, allKeys, reconciler);
  }

  /** A queue that other replicas work on too. The reconciler must ask before it writes. */
  public static <K> WorkQueue<K> onEveryReplica(
      String name,
      Leadership leadership,
      Supplier<? extends Collection<K>> allKeys,
      Reconciler<K> reconciler) {
    return new WorkQueue<>(name, leadership, () -> true, allKeys, reconciler);
  }

  private WorkQueue(
      String name,
      Leadership leadership,
      BooleanSupplier onDuty,
      Supplier<? extends Collection<K>> allKeys,
      Reconciler<K> reconciler) {
    this.name = name;
    this.leadership = leadership;
    this.onDuty = onDuty;
    this.allKeys = allKeys;
    this.reconciler = reconciler;
    worker = Threads.timer(name);
  }

  /** Queues every key, now and at each election. */
  public void start() {
    leadership.onElected(this::addAll);
    addAll();
  }

  public void addAll() {
    allKeys.get().forEach(this::add);
  }

  public void add(K key) {
    addAfter(key, Duration.ZERO);
  }

  /** Of two times for one key, the earlier counts. */
  public synchronized void addAfter(K key, Duration delay) {
    if (worker.isShutdown() || !onDuty.getAsBoolean()) {
      return;
    }
    ScheduledFuture<?> queued = waiting.get(key);
    if (queued != null) {
      if (queued.getDelay(TimeUnit.NANOSECONDS) <= delay.toNanos()) {
        return;
      }
      queued.cancel(false);
    }
    waiting.put(key, worker.schedule(() -> run(key), delay.toNanos(), TimeUnit.NANOSECONDS));
  }

  /** Drops what waits, and interrupts what runs. */
  public synchronized void stop() {
    worker.shutdownNow();
  }

  private void run(K key) {
    synchronized (this) {
      waiting.remove(key);
    }
    int earlier = Objects.requireNonNullElse(failures.remove(key), 0);
    try {
      if (onDuty.getAsBoolean()) {
        reconciler.reconcile(key);
      }
    } catch (IOException | RuntimeException e) {
      Duration pause = BACKOFF.pause(earlier);
      failures.put(key, earlier + 1);
      report(key, e, pause);
      addAfter(key, pause);
    }
  }

  /** The first few failures are usually a cache that is a moment behind. */
  private void report(K key, Exception cause, Duration pause) {
    boolean bug = cause instanceof RuntimeException;
    LOG.log(
        bug || pause.toSeconds() > 0 ? Level.WARNING : Level.FINE,
        "The %s cannot reconcile %s, and tries again in %s: %s"
            .formatted(name, key, Durations.format(pause), Printable.reason(cause)),
        bug ? cause : null);
  }
}
