package dev.rouse.server;

import dev.rouse.doors.Doors;
import dev.rouse.lifecycle.Part;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Keeps a proxy unready until the door that takes its traffic has been warmed up. */
@Singleton
final class Warming implements Part {
  private final WarmUp warmUp;
  private final Doors doors;
  private final LibertyPorts ports;
  private final Duration limit;

  /** On another's server, the servlet is on a port that we do not know. */
  private boolean servletIsDue;

  @Inject
  Warming(WarmUp warmUp, Doors doors, LibertyPorts ports, Settings settings) {
    this.warmUp = warmUp;
    this.doors = doors;
    this.ports = ports;
    this.limit = settings.get(ProxySettings.WARM_UP);
    this.servletIsDue =
        ServerLife.STANDALONE && !settings.get(ProxySettings.EDGE_ENABLED) && !limit.isZero();
  }

  @Override
  public Stage stage() {
    return Stage.DOORS;
  }

  @Override
  public boolean enabled(Settings settings) {
    return settings.hasRole(Role.PROXY);
  }

  @Override
  public void start() {
    warmUp.startReporting();
    beginAtServletOnceOpen();
  }

  @Override
  public synchronized Optional<String> notReady() {
    return servletIsDue ? Optional.of("waiting to warm up") : warmUp.notReady();
  }

  @Override
  public synchronized void stop() {
    servletIsDue = false;
  }

  /** Liberty tells nobody that its port has opened. */
  private synchronized void beginAtServletOnceOpen() {
    if (!servletIsDue) {
      return;
    }
    Doors.Open open = doors.open();
    if (open != null && ports.notReady().isEmpty()) {
      servletIsDue = false;
      warmUp.beginAtServlet(ports.address(ServerSettings.SERVLET_PORT), open.loops(), limit);
    } else {
      CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS, Runnable::run)
          .execute(this::beginAtServletOnceOpen);
    }
  }
}
