package dev.rouse.wire;

import dev.rouse.admission.EventLoop;
import java.time.Duration;
import java.util.Timer;
import java.util.concurrent.RejectedExecutionException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.xnio.XnioIoThread;

/** One I/O thread, with the timers and buffers that are its alone. */
public final class Loop implements EventLoop {
  final Buffers buffers = new Buffers();

  private final XnioIoThread thread;
  private final Timers timers;
  private final Backlog backlog;
  private final Hangups hangups;

  Loop(XnioIoThread thread, Backlog.Pool backlogs, Hangups hangups) {
    this.thread = thread;
    this.timers = new Timers(thread, System::nanoTime);
    this.backlog = new Backlog(backlogs, this);
    this.hangups = hangups;
  }

  public Backlog backlog() {
    return backlog;
  }

  public Hangups hangups() {
    return hangups;
  }

  public XnioIoThread thread() {
    return thread;
  }

  /** Its place among the {@link Loops}, from zero. */
  public int index() {
    return thread.getNumber();
  }

  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(task);
    } catch (RejectedExecutionException e) {
      Logger.getLogger(Loop.class.getName()).log(Level.FINE, "A task came after the stop", e);
    }
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    return timers.schedule(delay, task);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }
}
