package dev.rouse.lifecycle;

import dev.rouse.settings.Settings;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A bean that runs while the server does. Implementing this is enough: {@link Lifecycle} finds it
 * in any module. One that a proxy runs must also be listed in {@code ProxyWiring}, as {@code rouse
 * proxy} has no container; a test checks that.
 *
 * <p>Every part is constructed, whether it runs or not, so threads and sockets belong in {@link
 * #start}.
 */
public interface Part {
  /** Parts start in this order, and drain and stop in the reverse. */
  enum Stage {
    /** What must be listening before the platform first reports. */
    FOUNDATION,
    PLATFORM,
    SCALING,
    DOORS
  }

  Stage stage();

  /** Whether these settings, the roles among them, call for this part. */
  default boolean enabled(Settings settings) {
    return true;
  }

  /** An exception stops the server, and its message is the one line that the operator sees. */
  void start() throws IOException;

  /** Why the server should get no traffic yet. Asked on every probe, so it must be quick. */
  default Optional<String> notReady() {
    return Optional.empty();
  }

  /** Why only a restart can help. Asked on every probe, so it must be quick and take no lock. */
  default Optional<String> notLive() {
    return Optional.empty();
  }

  /** Readiness has begun to fail, but new work still arrives until {@link #drain}. */
  default void shuttingDown() {}

  /** Takes no new work, and completes when what was taken has ended. Must not block. */
  default CompletableFuture<?> drain() {
    return CompletableFuture.completedFuture(null);
  }

  /** Cuts whatever is left and releases everything. Called once if {@link #start} was. */
  void stop();
}
