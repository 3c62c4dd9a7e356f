package dev.rouse.testing;

import dev.rouse.admission.EventLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;

/** An event loop whose tasks and timers run only when the test says so. */
public final class FakeLoop implements EventLoop {
  private final FakeClock clock;
  private final Instant origin;
  private final PriorityQueue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::dueNanos).thenComparingLong(Task::order));
  private long order;

  public FakeLoop(FakeClock clock) {
    this.clock = clock;
    this.origin = clock.instant();
  }

  @Override
  public void execute(Runnable task) {
    schedule(Duration.ZERO, task);
  }

  @Override
  public EventLoop.Timer schedule(Duration delay, Runnable work) {
    Task task = new Task(nanoTime() + delay.toNanos(), order++, work);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  @Override
  public long nanoTime() {
    return Duration.between(origin, clock.instant()).toNanos();
  }

  /** Runs what falls due, each task at its own time. */
  public void advance(Duration step) {
    long end = nanoTime() + step.toNanos();
    while (!tasks.isEmpty() && tasks.peek().dueNanos() <= end) {
      Task task = tasks.remove();
      clock.advance(Duration.ofNanos(task.dueNanos() - nanoTime()));
      task.work().run();
    }
    clock.advance(Duration.ofNanos(end - nanoTime()));
  }

  public int pendingTasks() {
    return tasks.size();
  }

  private record Task(long dueNanos, long order, Runnable work) {}
}
