package dev.rouse.server;

import dev.rouse.doors.Rehearsal;
import dev.rouse.headers.RequestHead;
import dev.rouse.process.BackgroundWarmUp;
import dev.rouse.relay.Relays;
import dev.rouse.settings.ConfiguredSettings;
import dev.rouse.transport.Loops;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds a {@link Rehearsal} at the door that takes the traffic. It is an extension so that the
 * edge's can begin seconds before any bean exists, while the container starts on another processor.
 */
public class WarmUp implements Extension {
  /** The container's code is several times the edge's, and so is the wait for the compiler. */
  private static final int SERVLET_REQUESTS = 100_000;

  private final BackgroundWarmUp background = new BackgroundWarmUp();
  private volatile @Nullable Rehearsal atServlet;

  void beginAtEdge(@Observes BeforeBeanDiscovery event) {
    background.beginAtEdge(ConfiguredSettings::read);
  }

  /** The servlet has no private copy, so this goes through its own port, which must be open. */
  public void beginAtServlet(InetSocketAddress port, Loops loops, Duration limit) {
    background.begin(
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
    background.start();
  }

  /** Where a request at the servlet goes: a rehearsed one must not be routed or counted. */
  public Relays relaysFor(RequestHead head, Relays real) {
    Rehearsal rehearsal = atServlet;
    return rehearsal != null && rehearsal.host().equals(head.host()) ? rehearsal.relays() : real;
  }

  public Optional<String> notReady() {
    return background.notReady();
  }
}
