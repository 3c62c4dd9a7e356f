package dev.rouse.servlet;

import dev.rouse.admission.EventLoop;
import dev.rouse.lifecycle.Threads;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Runs the container's calls that may wait for a client, so that neither a loop nor the container's
 * own small pool does. A held request needs none of these threads.
 */
final class Errands implements AutoCloseable {
  static final int MAX_THREADS = 1024;

  private static final Logger LOG = Logger.getLogger(Errands.class.getName());

  /** A call into the container. */
  interface Errand {
    void run() throws Exception;
  }

  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0, MAX_THREADS, 10, TimeUnit.SECONDS, new SynchronousQueue<>(), Threads.named("servlet"));

  /** Then tells, on the loop, whether it went well. Returns false if every thread is taken. */
  boolean start(Errand errand, EventLoop loop, Consumer<Boolean> then) {
    try {
      threads.execute(
          () -> {
            boolean succeeded = attempt(errand);
            loop.execute(() -> then.accept(succeeded));
          });
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }

  static boolean attempt(Errand errand) {
    try {
      errand.run();
      return true;
    } catch (Exception e) { // Containers throw all kinds once their client has gone.
      LOG.log(Level.FINE, "A client of the servlet failed", e);
      return false;
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
