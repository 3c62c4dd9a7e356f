package dev.rouse.kubernetes;

import dev.rouse.catalog.Catalog;
import dev.rouse.endpoints.Services;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Leadership;
import dev.rouse.platform.Platform;
import dev.rouse.platform.PlatformProvider;
import dev.rouse.settings.Settings;
import java.time.Clock;

/** Makes the Kubernetes platform for {@code rouse proxy}. */
public final class KubernetesPlatformProvider implements PlatformProvider {
  @Override
  public String name() {
    return KubernetesPlatform.NAME;
  }

  @Override
  public Platform create(Settings settings, Catalog catalog, Services services, Clock clock) {
    ApiServer api = new ApiServer(settings);
    Informers informers = new Informers(api, settings);
    Leadership leadership = new Leadership(api, clock, settings);
    return new KubernetesPlatform(settings, api, informers, leadership, catalog, services, clock);
  }
}
