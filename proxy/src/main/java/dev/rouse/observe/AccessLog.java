package dev.rouse.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.lifecycle.Threads;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;

/** Writes lines on a thread of its own, so that a stalled reader of the log stalls no request. */
final class AccessLog {
  private static final Logger LOG = Logger.getLogger(AccessLog.class.getName());
  private static final int MAX_WAITING = 8192;
  private static final long PAUSE_NANOS = Duration.ofMillis(20).toNanos();

  /** A pipe keeps a write of this size whole, so the server's own lines cannot split one. */
  private static final int WHOLE_WRITE = 4096;

  private final AccessFormat format;
  private final OutputStream out;
  private final Queue<Access> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();
  private final AtomicLong dropped = new AtomicLong();
  private final Thread writer = Threads.named("access-log").newThread(this::run);
  private volatile boolean closed;

  AccessLog(AccessFormat format, OutputStream out) {
    this.format = format;
    this.out = new BufferedOutputStream(out, WHOLE_WRITE);
    writer.start();
  }

  void add(Access access) {
    if (count.incrementAndGet() <= MAX_WAITING) {
      waiting.add(access);
    } else {
      count.decrementAndGet();
      dropped.incrementAndGet();
    }
  }

  void close() {
    closed = true;
    try {
      writer.join(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      while (!closed) {
        LockSupport.parkNanos(PAUSE_NANOS);
        writeWaiting();
      }
      writeWaiting();
    } catch (IOException e) {
      LOG.warning("The access log has stopped: " + e.getMessage());
    }
  }

  private void writeWaiting() throws IOException {
    for (Access access = waiting.poll(); access != null; access = waiting.poll()) {
      count.decrementAndGet();
      out.write((format.line(access) + "\n").getBytes(UTF_8));
    }
    out.flush();
    long lost = dropped.getAndSet(0);
    if (lost > 0) {
      LOG.warning("The access log lost " + lost + " lines, since its reader is too slow");
    }
  }
}
