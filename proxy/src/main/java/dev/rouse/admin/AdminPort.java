package dev.rouse.admin;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.fleet.FleetEndpoint;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.StartException;
import dev.rouse.metrics.Metrics;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Setting;
import dev.rouse.settings.Settings;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.xnio.Options;

/**
 * Serves the management paths on a listener of their own. They are thus out of reach of traffic
 * whatever its Host, answer when the doors are saturated, and work alike on every server.
 */
@Singleton
public final class AdminPort implements Part {
  private static final int WORKERS = 4;

  /** Bounds an idle connection, a slow request, and a reader that has stopped reading. */
  private static final int TIMEOUT_MILLIS = 120_000;

  private final Settings settings;
  private final AdminPaths paths;
  private @Nullable Undertow listener;

  @Inject
  public AdminPort(
      Settings settings,
      HealthChecks health,
      Metrics metrics,
      LiveRoutes routes,
      FleetEndpoint fleet) {
    this.settings = settings;
    this.paths = new AdminPaths(health, metrics, new QueueReport(routes), new FleetPaths(fleet));
  }

  @Override
  public Stage stage() {
    return Stage.FOUNDATION;
  }

  @Override
  public void start() {
    String address = settings.get(ServerSettings.BIND_ADDRESS);
    int port = settings.get(ServerSettings.ADMIN_PORT);
    Undertow.Builder builder =
        Undertow.builder()
            .setIoThreads(1)
            .setWorkerThreads(WORKERS)
            .setServerOption(UndertowOptions.NO_REQUEST_TIMEOUT, TIMEOUT_MILLIS)
            .setServerOption(UndertowOptions.REQUEST_PARSE_TIMEOUT, TIMEOUT_MILLIS)
            .setSocketOption(Options.WRITE_TIMEOUT, TIMEOUT_MILLIS)
            .addHttpListener(port, address, paths.all());
    Optional<Integer> metricsPort = ServerSettings.metricsPort(settings);
    metricsPort.ifPresent(second -> builder.addHttpListener(second, address, paths.metricsOnly()));
    Undertow undertow = builder.build();
    try {
      undertow.start();
    } catch (RuntimeException e) {
      Map<Setting<?>, Integer> ports = new LinkedHashMap<>(Map.of(ServerSettings.ADMIN_PORT, port));
      metricsPort.ifPresent(second -> ports.put(ServerSettings.METRICS_PORT, second));
      throw StartException.ofPorts(ports, e);
    }
    listener = undertow;
  }

  @Override
  public void stop() {
    if (listener != null) {
      listener.stop();
    }
  }
}
