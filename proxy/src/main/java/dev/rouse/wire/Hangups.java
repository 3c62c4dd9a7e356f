package dev.rouse.wire;

import dev.rouse.admission.EventLoop.Timer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.xnio.XnioWorker;

/**
 * Notices the edge's clients that have closed or reset a socket behind bytes that nobody reads yet.
 * Java shows that only to a reader of those bytes, so the kernel's table is asked, away from the
 * loops.
 */
public final class Hangups {
  private static final Logger LOG = Logger.getLogger(Hangups.class.getName());
  private static final long PERIOD_NANOS = Duration.ofMillis(250).toNanos();

  /** A look takes longer the more sockets there are; this keeps it to a tenth of a processor. */
  private static final int PAUSE_PER_LOOK = 10;

  private final XnioWorker worker;
  private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean looking = new AtomicBoolean();

  Hangups(XnioWorker worker) {
    this.worker = worker;
  }

  /** Runs the task on the loop once the peer has hung up, unless it is cancelled there first. */
  public Timer watch(SocketEnds socket, Loop loop, Runnable task) {
    Watch watch = new Watch(socket, loop, task);
    watches.add(watch);
    lookAfter(PERIOD_NANOS);
    return () -> watches.remove(watch);
  }

  private void lookAfter(long nanos) {
    if (!watches.isEmpty() && looking.compareAndSet(false, true)) {
      try {
        worker.getIoThread(0).executeAfter(this::gather, nanos, TimeUnit.NANOSECONDS);
      } catch (RejectedExecutionException e) {
        LOG.log(Level.FINE, "A watch came after the stop", e);
      }
    }
  }

  /** Most watches end within a period, as an upload moves on, and so cost no look. */
  private void gather() {
    long now = System.nanoTime();
    List<Watch> due =
        watches.stream().filter(watch -> now - watch.sinceNanos >= PERIOD_NANOS).toList();
    if (due.isEmpty()) {
      rest(0);
    } else {
      worker.execute(() -> look(due));
    }
  }

  private void look(List<Watch> due) {
    long start = processorNanos();
    try {
      Set<SocketEnds> gone =
          SocketTable.hungUp(due.stream().map(watch -> watch.socket).collect(Collectors.toSet()));
      due.stream().filter(watch -> gone.contains(watch.socket)).forEach(Watch::fire);
    } catch (IOException | RuntimeException e) {
      LOG.log(Level.FINE, "The table of sockets cannot be read", e);
    }
    rest(processorNanos() - start);
  }

  /** Not the time that has passed, or one pause of the JVM would blind us for ten. */
  private static long processorNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private void rest(long spentNanos) {
    looking.set(false);
    lookAfter(Math.max(PERIOD_NANOS, PAUSE_PER_LOOK * spentNanos));
  }

  private final class Watch {
    private final SocketEnds socket;
    private final Loop loop;
    private final Runnable task;
    private final long sinceNanos = System.nanoTime();

    Watch(SocketEnds socket, Loop loop, Runnable task) {
      this.socket = socket;
      this.loop = loop;
      this.task = task;
    }

    void fire() {
      loop.execute(
          () -> {
            if (watches.remove(this)) {
              task.run();
            }
          });
    }
  }
}
