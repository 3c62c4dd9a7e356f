package dev.rouse.fleet;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.admission.Share;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.Threads;
import dev.rouse.platform.ActivePlatform;
import dev.rouse.platform.Fleet.Peer;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Keeps this proxy's part of each {@code maxConcurrencyPerReplica} in step with the fleet. It has a
 * timer of its own, since a server that is only a proxy runs no EJB.
 */
@Singleton
public final class CapSharing implements Part {
  private static final long PERIOD_MILLIS = 250;

  private final LiveRoutes routes;
  private final ActivePlatform platform;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.named("cap-sharing"));

  @Inject
  public CapSharing(LiveRoutes routes, ActivePlatform platform) {
    this.routes = routes;
    this.platform = platform;
  }

  @Override
  public Stage stage() {
    return Stage.SCALING;
  }

  @Override
  public boolean enabled(Settings settings) {
    return settings.hasRole(Role.PROXY);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  public void start() {
    Runnable update = () -> routes.share(shareAmong(platform.fleet().proxies()));
    update.run();
    timer.scheduleWithFixedDelay(update, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void stop() {
    timer.shutdownNow();
  }

  /** A proxy that is not ready takes a last place that the others do not count. */
  static Share shareAmong(List<Peer> proxies) {
    List<Peer> ready = proxies.stream().filter(Peer::ready).toList();
    int rank = (int) ready.stream().takeWhile(peer -> !peer.self()).count();
    return new Share(rank, Math.max(ready.size(), rank + 1));
  }
}
