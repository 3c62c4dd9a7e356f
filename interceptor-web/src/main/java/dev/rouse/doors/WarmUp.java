package dev.rouse.doors;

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
    void run() throws IOException;
  }

  private volatile Future<?> running = CompletableFuture.completedFuture(null);
  private volatile @Nullable Rehearsal atServlet;

  /** An invalid setting ends it quietly, and is reported by the server's own start. */
  void beginAtEdge(@Observes BeforeBeanDiscovery event) {
    inBackground(
        () -> {
          Settings settings = ConfiguredSettings.read();
          Duration limit = settings.get(ProxySettings.WARM_UP);
          boolean edge = settings.hasRole(Role.PROXY) && settings.get(ProxySettings.EDGE_ENABLED);
          if (edge && !limit.isZero()) {
            int passed = Rehearsal.atEdge(limit, EDGE_REQUESTS);
            LOG.info("Warmed the edge up with " + passed + " requests.");
          }
        });
  }

  /** The servlet has no private copy, so this goes through its own port, which must be open. */
  public void beginAtServlet(InetSocketAddress port, Loops loops, Duration limit) {
    inBackground(
        () -> {
          try (Rehearsal rehearsal = new Rehearsal(loops)) {
            atServlet = rehearsal;
            int passed = rehearsal.run(port, limit, SERVLET_REQUESTS);
            LOG.info("Warmed the servlet up with " + passed + " requests.");
          }
          // Not after a failure, when some of its requests may still be on their way.
          atServlet = null;
        });
  }

  /** Where a request at the servlet goes: a rehearsed one must not be routed or counted. */
  public Relays relaysFor(RequestHead head, Relays real) {
    Rehearsal rehearsal = atServlet;
    return rehearsal != null && rehearsal.host.equals(head.host()) ? rehearsal.relays : real;
  }

  public Optional<String> notReady() {
    return running.isDone() ? Optional.empty() : Optional.of("warming up");
  }

  private void inBackground(Job rehearsal) {
    Runnable task =
        () -> {
          try {
            rehearsal.run();
          } catch (IOException e) { // A cold server is better than none.
            LOG.warning("The warm-up failed (" + e + "), so the first requests will be slower.");
          } catch (RuntimeException e) {
            LOG.log(Level.FINE, "The warm-up ended early", e);
          }
        };
    running =
        CompletableFuture.runAsync(task, job -> Threads.named("warm-up").newThread(job).start());
  }
}
