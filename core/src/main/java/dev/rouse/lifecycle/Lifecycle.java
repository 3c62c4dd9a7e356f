package dev.rouse.lifecycle;

import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Durations;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Runs the server's parts. Shutdown has four steps: readiness fails; after the shutdown delay the
 * parts take no new work; what they hold gets the drain timeout to end; then they stop.
 */
@Singleton
public class Lifecycle {
  private static final Logger LOG = Logger.getLogger(Lifecycle.class.getName());

  private enum Phase {
    STARTING,
    RUNNING,
    SHUTTING_DOWN
  }

  private final Settings settings;
  private final Supplier<List<Part>> parts;

  /** The last started comes first. Changed under this object's lock, read without it. */
  private final List<Part> started = new CopyOnWriteArrayList<>();

  private volatile Phase phase = Phase.STARTING;

  @Inject
  Lifecycle(Settings settings, PartDiscovery discovery) {
    this(settings, discovery::parts);
  }

  /** The parts are asked for at start, so that they may themselves depend on this. */
  public Lifecycle(Settings settings, Supplier<List<Part>> parts) {
    this.settings = settings;
    this.parts = parts;
  }

  /**
   * Starts the enabled parts, stage by stage.
   *
   * @throws StartException after stopping those that had started
   */
  public synchronized void start() {
    if (phase != Phase.STARTING) {
      return;
    }
    try {
      for (Part part : enabledParts()) {
        started.add(0, part);
        part.start();
      }
      phase = Phase.RUNNING;
    } catch (IOException | RuntimeException e) {
      phase = Phase.SHUTTING_DOWN;
      stopParts();
      throw new StartException(Objects.requireNonNullElse(e.getMessage(), e.toString()), e);
    }
  }

  private List<Part> enabledParts() {
    return parts.get().stream()
        .filter(part -> part.enabled(settings))
        .sorted(Comparator.comparing(Part::stage).thenComparing(part -> part.getClass().getName()))
        .toList();
  }

  /** The reasons why the server should get no traffic; none when it is ready. */
  public List<String> notReady() {
    return switch (phase) {
      case STARTING -> List.of("starting");
      case RUNNING -> started.stream().flatMap(part -> part.notReady().stream()).toList();
      case SHUTTING_DOWN -> List.of("shutting down");
    };
  }

  /**
   * The reasons why the process should be restarted; none when it is live. A server that is
   * starting or draining is live, since a restart would only begin again or cut requests.
   */
  public List<String> notLive() {
    return phase == Phase.RUNNING
        ? started.stream().flatMap(part -> part.notLive().stream()).toList()
        : List.of();
  }

  public boolean isShuttingDown() {
    return phase == Phase.SHUTTING_DOWN;
  }

  /** Returns when every part has stopped. An interrupt skips the waiting. */
  public synchronized void shutDown() {
    if (phase == Phase.SHUTTING_DOWN) {
      return;
    }
    phase = Phase.SHUTTING_DOWN;
    LOG.info("Shutting down: waiting for open requests");
    eachPart(Part::shuttingDown);
    boolean interrupted = false;
    try {
      Thread.sleep(settings.get(ServerSettings.SHUTDOWN_DELAY).toMillis());
      drain(settings.get(ServerSettings.DRAIN_TIMEOUT));
    } catch (InterruptedException e) {
      interrupted = true;
    }
    stopParts();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** A stage drains only after the later ones have: a held request still needs its wake. */
  private void drain(Duration timeout) throws InterruptedException {
    long limit = timeout.isZero() ? Long.MAX_VALUE : timeout.toNanos();
    long begun = System.nanoTime();
    List<Part.Stage> stages = started.stream().map(Part::stage).distinct().toList();
    for (Part.Stage stage : stages) {
      try {
        drain(stage).get(limit - (System.nanoTime() - begun), TimeUnit.NANOSECONDS);
      } catch (ExecutionException e) {
        LOG.log(Level.WARNING, "A part failed to drain", e);
      } catch (TimeoutException e) {
        LOG.warning("Cutting the requests still open after " + Durations.format(timeout));
        return;
      }
    }
  }

  private CompletableFuture<Void> drain(Part.Stage stage) {
    List<CompletableFuture<?>> draining = new ArrayList<>();
    eachPart(
        part -> {
          if (part.stage() == stage) {
            draining.add(part.drain());
          }
        });
    return CompletableFuture.allOf(draining.toArray(CompletableFuture<?>[]::new));
  }

  private void stopParts() {
    eachPart(Part::stop);
    started.clear();
  }

  /** One part's failure must not leave the others running. */
  private void eachPart(Consumer<Part> step) {
    for (Part part : started) {
      try {
        step.accept(part);
      } catch (RuntimeException e) {
        LOG.log(Level.WARNING, part.getClass().getSimpleName() + " failed to shut down", e);
      }
    }
  }
}
