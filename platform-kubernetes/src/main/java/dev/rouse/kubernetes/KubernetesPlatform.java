package dev.rouse.kubernetes;

import dev.rouse.catalog.Catalog;
import dev.rouse.endpoints.Services;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Leadership;
import dev.rouse.lifecycle.StartException;
import dev.rouse.platform.Fleet;
import dev.rouse.platform.Platform;
import dev.rouse.platform.Workloads;
import dev.rouse.reading.ServiceIndex;
import dev.rouse.settings.Role;
import dev.rouse.settings.ScalerSettings;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** Rouse on a cluster. */
@Singleton
final class KubernetesPlatform implements Platform {
  static final String NAME = "kubernetes";

  private final Settings settings;
  private final ApiServer api;
  private final Informers informers;
  private final Leadership leadership;
  private final ServiceFeed serviceFeed;
  private final RouteFeed routeFeed;
  private final ClusterFleet fleet;
  private final ClusterWorkloads workloads;

  @Inject
  KubernetesPlatform(
      Settings settings,
      ApiServer api,
      Informers informers,
      Leadership leadership,
      Catalog catalog,
      Services services,
      Clock clock) {
    this.settings = settings;
    this.api = api;
    this.informers = informers;
    this.leadership = leadership;
    serviceFeed = new ServiceFeed(informers, new ServiceIndex(services));
    routeFeed = new RouteFeed(informers, catalog, settings);
    fleet = new ClusterFleet(informers, leadership, settings);
    workloads = new ClusterWorkloads(api, informers, clock);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void start() {
    try {
      api.connect();
    } catch (IOException e) {
      throw new StartException(String.valueOf(e.getMessage()), e);
    }
    // Without these, a route would be served as cold, counted as idle, or scaled against an HPA.
    List<Informer> beforeRoutes = new ArrayList<>(serviceFeed.start());
    beforeRoutes.addAll(fleet.start());
    boolean looksAtWorkloads = settings.hasRole(Role.CONTROL) || settings.hasRole(Role.CONSOLE);
    if (looksAtWorkloads && settings.get(ScalerSettings.AUTOSCALER).equals("builtin")) {
      beforeRoutes.add(workloads.watchAutoscalers());
    }
    routeFeed.start(beforeRoutes);
    if (settings.hasRole(Role.CONTROL)) {
      leadership.stand();
    }
  }

  @Override
  public void stop() {
    routeFeed.stop();
    informers.closeAll();
    leadership.resign();
    api.disconnect();
  }

  @Override
  public Workloads workloads() {
    return workloads;
  }

  @Override
  public Fleet fleet() {
    return fleet;
  }
}
