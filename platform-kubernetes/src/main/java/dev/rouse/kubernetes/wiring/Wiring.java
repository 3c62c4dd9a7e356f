package dev.rouse.kubernetes.wiring;

import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Events;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Installation;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Connects autowiring to the cluster, for the server and for {@code rouse unwire}. */
@Singleton
public final class Wiring {
  private final ApiServer api;
  private final Informers informers;
  private final Events events;
  private final Installation installation;
  private final Settings settings;
  private final Clock clock;

  @Inject
  public Wiring(
      ApiServer api,
      Informers informers,
      Events events,
      Installation installation,
      Settings settings,
      Clock clock) {
    this.api = api;
    this.informers = informers;
    this.events = events;
    this.installation = installation;
    this.settings = settings;
    this.clock = clock;
  }

  /** Starts the informers. */
  Surroundings open() {
    return new Surroundings(
        api,
        events,
        installation,
        new Watches(informers, installation, settings),
        new Finalizers(informers),
        new KnownRoutes(),
        settings,
        clock);
  }
}
