package dev.rouse.wire;

import java.io.IOException;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.Xnio;
import org.xnio.XnioWorker;

/** The I/O threads of both doors: one for each processor. */
public final class Loops implements AutoCloseable {
  /** Held here because a logger that nobody holds forgets its level. */
  private static final List<Logger> BANNERS =
      List.of(Logger.getLogger("org.xnio"), Logger.getLogger("org.jboss.threads"));

  /** A pod without a CPU limit sees all processors of its node, and needs nothing like them. */
  private static final int MAX_LOOPS = 8;

  private final XnioWorker worker;
  private final List<Loop> loops;

  /** Gives a quarter of the heap to the {@link Backlog}. */
  public Loops() throws IOException {
    this(Runtime.getRuntime().maxMemory() / 4);
  }

  public Loops(long backlogBytes) throws IOException {
    BANNERS.forEach(logger -> logger.setLevel(Level.WARNING));
    int count = Math.min(Runtime.getRuntime().availableProcessors(), MAX_LOOPS);
    OptionMap options =
        OptionMap.builder()
            .set(Options.WORKER_NAME, "rouse")
            .set(Options.WORKER_IO_THREADS, count)
            .set(Options.WORKER_TASK_CORE_THREADS, count)
            .set(Options.WORKER_TASK_MAX_THREADS, count)
            .set(Options.THREAD_DAEMON, true)
            .getMap();
    worker = Xnio.getInstance(Loops.class.getClassLoader()).createWorker(options);
    Backlog.Pool backlogs = new Backlog.Pool(backlogBytes);
    Hangups hangups = new Hangups(worker);
    loops =
        IntStream.range(0, count)
            .mapToObj(worker::getIoThread)
            .map(thread -> new Loop(thread, backlogs, hangups))
            .toList();
  }

  /** Accepts connections, and has threads for the arithmetic of TLS handshakes. */
  public XnioWorker worker() {
    return worker;
  }

  public List<Loop> all() {
    return loops;
  }

  /** The loop that a connection lives on. */
  public Loop of(StreamConnection connection) {
    return loops.get(connection.getIoThread().getNumber());
  }

  /** The loop that a number, such as a client's port, always leads to. */
  public Loop pick(int number) {
    // Linux hands out even ports first, so the lowest bits alone would leave loops idle.
    return loops.get(((number * 0x9E3779B1) >>> 16) % loops.size());
  }

  /** Closes every connection that is left. */
  @Override
  public void close() {
    worker.shutdownNow();
  }
}
