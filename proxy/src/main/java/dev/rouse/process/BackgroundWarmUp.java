package dev.rouse.process;

import dev.rouse.doors.Rehearsal;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.Part.Stage;
import dev.rouse.lifecycle.Threads;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Runs a {@link Rehearsal} on a thread of its own while the rest of Rouse starts, and keeps the
 * server unready until it is over. It is no bean, as it begins before there are any.
 */
public final class BackgroundWarmUp implements Part {
  private static final Logger LOG = Logger.getLogger(BackgroundWarmUp.class.getName());

  /** Past the JVM's thresholds for its optimising compiler. */
  private static final int EDGE_REQUESTS = 16_000;

  /** Sends requests, and returns the number that passed. */
  public interface Job {
    int run() throws IOException;
  }

  /** The edge's rehearsal may be over before Rouse has a log to say so in. */
  private final CompletableFuture<Void> logIsOpen = new CompletableFuture<>();

  private volatile Future<?> running = CompletableFuture.completedFuture(null);

  /** Warms the edge up, if the settings call for that. They are read on the other thread. */
  public void beginAtEdge(Supplier<Settings> source) {
    begin(
        "edge",
        () -> {
          Settings settings = source.get();
          Duration limit = settings.get(ProxySettings.WARM_UP);
          boolean edge = settings.hasRole(Role.PROXY) && settings.get(ProxySettings.EDGE_ENABLED);
          return edge && !limit.isZero() ? Rehearsal.atEdge(limit, EDGE_REQUESTS) : 0;
        });
  }

  public void begin(String listener, Job rehearsal) {
    Supplier<Runnable> task = () -> attempt(listener, rehearsal);
    running =
        CompletableFuture.supplyAsync(task, job -> Threads.named("warm-up").newThread(job).start())
            .thenAcceptBoth(logIsOpen, (report, open) -> report.run());
  }

  @Override
  public Stage stage() {
    return Stage.DOORS;
  }

  /** No warm-up counts as over until it has been able to report. */
  @Override
  public void start() {
    logIsOpen.complete(null);
  }

  @Override
  public Optional<String> notReady() {
    return running.isDone() ? Optional.empty() : Optional.of("warming up");
  }

  @Override
  public void stop() {}

  /** Returns the report. A failure is only that, since a cold server is better than none. */
  private static Runnable attempt(String listener, Job rehearsal) {
    try {
      int passed = rehearsal.run();
      Level level = passed > 0 ? Level.INFO : Level.FINE;
      return () -> LOG.log(level, "Warmed the " + listener + " up with " + passed + " requests.");
    } catch (IOException | RuntimeException e) {
      return () -> LOG.warning("The warm-up failed (" + e + "), so the first requests are slower.");
    }
  }
}
