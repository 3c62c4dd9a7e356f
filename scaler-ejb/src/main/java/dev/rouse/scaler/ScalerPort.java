package dev.rouse.scaler;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.autoscaling.Autoscaler;
import dev.rouse.demand.Demands;
import dev.rouse.fleet.WakeRelay;
import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.lifecycle.Part;
import dev.rouse.scaler.grpc.ScalerServer;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs the scaler's gRPC server. It names no type of gRPC, which other roles thus never load. */
@Dependent
final class ScalerPort implements Part {
  private final Settings settings;
  private final ScalerServer.Sources sources;
  private @Nullable ScalerServer server;

  @Inject
  ScalerPort(
      Settings settings,
      LiveRoutes routes,
      Demands demands,
      Autoscaler autoscaler,
      WakeRelay relay,
      Lifecycle lifecycle,
      Clock clock) {
    this.settings = settings;
    this.sources =
        new ScalerServer.Sources(
            routes,
            demands,
            autoscaler::policy,
            relay::outside,
            () -> lifecycle.notReady().isEmpty(),
            clock);
  }

  @Override
  public Stage stage() {
    return Stage.SCALING;
  }

  @Override
  public boolean enabled(Settings given) {
    return given.hasRole(Role.CONTROL);
  }

  @Override
  public void start() throws IOException {
    server = new ScalerServer(settings, sources);
    server.start();
  }

  @Override
  public CompletableFuture<?> drain() {
    if (server != null) {
      server.endStreams();
    }
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void stop() {
    if (server != null) {
      server.stop();
    }
  }
}
