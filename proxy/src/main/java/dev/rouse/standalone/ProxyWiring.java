package dev.rouse.standalone;

import dev.rouse.admin.AdminPort;
import dev.rouse.admin.HealthChecks;
import dev.rouse.admission.AdmissionReadiness;
import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.doors.Doors;
import dev.rouse.endpoints.Services;
import dev.rouse.fleet.CapSharing;
import dev.rouse.fleet.FleetEndpoint;
import dev.rouse.fleet.PollStatistics;
import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.StartException;
import dev.rouse.metrics.Metrics;
import dev.rouse.metrics.OtlpPush;
import dev.rouse.metrics.ServerGauges;
import dev.rouse.platform.ActivePlatform;
import dev.rouse.platform.PlatformProvider;
import dev.rouse.process.BackgroundWarmUp;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/**
 * Builds the beans of the proxy role with the constructors that CDI calls in the EAR. {@code
 * ProxyWiringTest} fails if a part is missing here, or a singleton is built twice.
 */
record ProxyWiring(Lifecycle lifecycle, LiveRoutes routes, List<Part> parts) {
  static ProxyWiring of(Settings settings, BackgroundWarmUp warmUp) {
    List<Part> parts = new ArrayList<>();
    Lifecycle lifecycle = new Lifecycle(settings, () -> parts);
    Clock clock = Clock.systemUTC();
    Services services = new Services(settings);
    LiveRoutes routes = new LiveRoutes(services, settings, clock);
    Catalog catalog = new Catalog(routes);
    Interceptor interceptor = new Interceptor(routes, settings);
    ActivePlatform platform =
        new ActivePlatform(provider(settings).create(settings, catalog, services, clock));
    Doors doors = new Doors(settings, interceptor, routes, clock);
    FleetEndpoint fleet = FleetEndpoint.ofProxy(routes, clock);
    Metrics metrics =
        new Metrics(
            settings,
            routes,
            interceptor,
            new PollStatistics(),
            new ServerGauges(lifecycle, routes, interceptor, catalog),
            doors,
            new ManagementBeanMetrics());
    parts.addAll(
        List.of(
            new AdminPort(settings, new HealthChecks(lifecycle, routes), metrics, routes, fleet),
            new AdmissionReadiness(routes, interceptor),
            fleet,
            new OtlpPush(metrics, settings, clock),
            platform,
            new CapSharing(routes, platform),
            doors,
            warmUp));
    return new ProxyWiring(lifecycle, routes, parts);
  }

  private static PlatformProvider provider(Settings settings) {
    String name = settings.get(ServerSettings.PLATFORM);
    for (PlatformProvider provider : ServiceLoader.load(PlatformProvider.class)) {
      if (provider.name().equals(name)) {
        return provider;
      }
    }
    throw new StartException("This build has no platform " + name + ".");
  }
}
