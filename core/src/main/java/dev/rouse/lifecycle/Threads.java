package dev.rouse.lifecycle;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Pools whose daemon threads start when they are needed and end when they are idle. */
public final class Threads {
  private Threads() {}

  /** At most that many threads, and a queue that the caller bounds. Drops tasks once shut down. */
  public static ExecutorService pool(String job, int threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            named(job),
            new ThreadPoolExecutor.DiscardPolicy());
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** One thread, which starts with the first task. Drops tasks once shut down. */
  public static ScheduledExecutorService timer(String job) {
    var timer =
        new ScheduledThreadPoolExecutor(1, named(job), new ThreadPoolExecutor.DiscardPolicy());
    timer.setRemoveOnCancelPolicy(true);
    return timer;
  }

  /** Makes daemon threads named {@code rouse-<job>-<number>}. */
  public static ThreadFactory named(String job) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = new Thread(task, "rouse-" + job + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }
}
