package dev.rouse.transport;

import dev.rouse.admission.EventLoop;
import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.budget.LoopLedger;
import dev.rouse.budget.MemoryBudget;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** One I/O thread, with the ledger of what lives on it. */
public final class Loop implements EventLoop {
  private static final Logger LOG = Logger.getLogger(Loop.class.getName());
  private static final Duration SWEEP_PERIOD = Duration.ofMillis(500);

  /** Longer delays would overflow the clock's arithmetic. */
  private static final Duration LONGEST = Duration.ofDays(3650);

  private final EventLoopGroup thread;
  private final int index;
  private final SocketTransport transport;
  private final LoopLedger ledger;
  private final ReadSizes readSizes;
  private final Deque<SocketOutput> unflushed = new ArrayDeque<>();
  private volatile long sweptNanos = System.nanoTime();

  Loop(EventLoopGroup thread, int index, SocketTransport transport, MemoryBudget budget) {
    this.thread = thread;
    this.index = index;
    this.transport = transport;
    this.ledger = new LoopLedger(budget, this);
    this.readSizes = new ReadSizes(budget);
    execute(this::sweep);
  }

  public static long nanosOf(Duration delay) {
    return (delay.compareTo(LONGEST) < 0 ? delay : LONGEST).toNanos();
  }

  /** Has this loop drive the socket. Complete on return, if it is called on the loop. */
  public ChannelFuture register(Channel socket) {
    return thread.register(socket);
  }

  /** Its place among the {@link Loops}, from zero. */
  public int index() {
    return index;
  }

  public SocketTransport transport() {
    return transport;
  }

  public LoopLedger ledger() {
    return ledger;
  }

  public MemoryBudget budget() {
    return ledger.budget();
  }

  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(task);
    } catch (RejectedExecutionException e) {
      LOG.log(Level.FINE, "A task came after the stop", e);
    }
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    Runnable logged =
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            LOG.log(Level.SEVERE, "A timer failed", e);
          }
        };
    Future<?> scheduled = thread.schedule(logged, nanosOf(delay), TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  ReadSizes readSizes() {
    return readSizes;
  }

  /** Tasks run after each round of reads. */
  void flushLater(SocketOutput output) {
    if (unflushed.isEmpty()) {
      execute(this::flushAll);
    }
    unflushed.add(output);
  }

  /** How long ago the thread last got round to its timers. Any thread may ask. */
  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - sweptNanos);
  }

  private void flushAll() {
    for (SocketOutput output = unflushed.poll(); output != null; output = unflushed.poll()) {
      output.sendQueued();
    }
  }

  private void sweep() {
    sweptNanos = System.nanoTime();
    schedule(SWEEP_PERIOD, this::sweep);
    ledger.sweep();
  }
}
