package dev.rouse.server;

import dev.rouse.doors.Rehearsal;
import dev.rouse.headers.RequestHead;
import dev.rouse.lifecycle.Threads;
import dev.rouse.relay.Relays;
import dev.rouse.settings.ConfiguredSettings;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import dev.rouse.wire.Loops;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Holds a {@link Rehearsal} at the door that takes the traffic. It is an extension so that the
 * edge's can begin seconds before any bean exists, while the container starts on another processor.
 */
public class WarmUp implements Extension {
  private static final Logger LOG = Logger.getLogger(WarmUp.class.getName());

  /** Past the JVM's thresholds for its optimising compiler. */
  private static final int EDGE_REQUESTS = 16_000;

  /** The container's code is several times the edge's, and so is the wait for the compiler. */
  private static final int SERVLET_REQUESTS = 100_000;

  private interface Job {
    int run() throws IOException;
  }

  /** The edge's rehearsal may be over before Rouse has a log to say so in. */
  private final CompletableFuture<Void> logIsOpen = new CompletableFuture<>();

  private volatile Future<?> running = CompletableFuture.completedFuture(null);
  private volatile @Nullable Rehearsal atServlet;

  void beginAtEdge(@Observes BeforeBeanDiscovery event) {
    inBackground(
        "edge",
        () -> {
          Settings settings = ConfiguredSettings.read();
          Duration limit = settings.get(ProxySettings.WARM_UP);
          boolean edge = settings.hasRole(Role.PROXY) && settings.get(ProxySettings.EDGE_ENABLED);
          return edge && !limit.isZero() ? Rehearsal.atEdge(limit, EDGE_REQUESTS) : 0;
        });
  }

  /** The servlet has no private copy, so this goes through its own port, which must be open. */
  public void beginAtServlet(InetSocketAddress port, Loops loops, Duration limit) {
    inBackground(
        "servlet",
        () -> {
          int passed;
          try (Rehearsal rehearsal = new Rehearsal(loops)) {
            atServlet = rehearsal;
            passed = rehearsal.run(port, limit, SERVLET_REQUESTS);
          }
          // Not after a failure, when some of its requests may still be on their way.
          atServlet = null;
          return passed;
        });
  }

  /** No warm-up counts as over until it has been able to report. */
  public void startReporting() {
    logIsOpen.complete(null);
  }

  /** Where a request at the servlet goes: a rehearsed one must not be routed or counted. */
  public Relays relaysFor(RequestHead head, Relays real) {
    Rehearsal rehearsal = atServlet;
    return rehearsal != null && rehearsal.host().equals(head.host()) ? rehearsal.relays() : real;
  }

  public Optional<String> notReady() {
    return running.isDone() ? Optional.empty() : Optional.of("warming up");
  }

  private void inBackground(String door, Job rehearsal) {
    Supplier<Runnable> task = () -> attempt(door, rehearsal);
    running =
        CompletableFuture.supplyAsync(task, job -> Threads.named("warm-up").newThread(job).start())
            .thenAcceptBoth(logIsOpen, (report, open) -> report.run());
  }

  /** Returns the report. A failure is only that, since a cold server is better than none. */
  private static Runnable attempt(String door, Job rehearsal) {
    try {
      int passed = rehearsal.run();
      Level level = passed > 0 ? Level.INFO : Level.FINE;
      return () -> LOG.log(level, "Warmed the " + door + " up with " + passed + " requests.");
    } catch (IOException | RuntimeException e) {
      return () -> LOG.warning("The warm-up failed (" + e + "), so the first requests are slower.");
    }
  }
}
