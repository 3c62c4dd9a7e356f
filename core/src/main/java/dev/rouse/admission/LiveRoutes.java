package dev.rouse.admission;

import dev.rouse.endpoints.Services;
import dev.rouse.lifecycle.Threads;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.routing.Request;
import dev.rouse.routing.RouteTable;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Every route that this proxy serves. Changes take its lock and publish a new snapshot; requests
 * and readers only ever read the snapshot.
 */
@Singleton
public final class LiveRoutes {
  private final Services services;
  private final AdmissionSettings settings;
  private final Clock clock;
  private final Executor wakeNotifier;
  private final AtomicInteger totalHeld = new AtomicInteger();
  private final List<WakeListener> wakeListeners = new CopyOnWriteArrayList<>();
  private volatile Snapshot snapshot = Snapshot.of(List.of(), Documents.NONE);
  private volatile boolean loaded;
  private Share share = Share.ALONE;

  /** The Services that have changed ahead of the routes; absent unless both are changing. */
  private @Nullable Set<ObjectKey> postponed;

  /** Starts with no routes. */
  @Inject
  public LiveRoutes(Services services, Settings settings, Clock clock) {
    this(services, settings, clock, Threads.pool("wakes", 1));
  }

  /** The same, with the executor that calls the {@link WakeListener}s, one task at a time. */
  public LiveRoutes(Services services, Settings settings, Clock clock, Executor wakeNotifier) {
    this.wakeNotifier = wakeNotifier;
    this.services = services;
    this.settings = AdmissionSettings.of(settings);
    this.clock = clock;
    services.onChange(this::serviceChanged);
  }

  /**
   * Serves exactly these routes from now on. One that keeps its key keeps its counts and requests.
   */
  public synchronized void replace(Collection<Route> routes, Documents documents) {
    Snapshot before = snapshot;
    boolean sameDocuments = documents.equals(before.documents());
    List<LiveRoute> next = new ArrayList<>(routes.size());
    for (Route route : routes.stream().sorted(RouteTable.SENIORITY).toList()) {
      LiveRoute live = before.byKey().get(route.key());
      if (live == null) {
        Waking waking = new Waking(route.key(), clock, wakeListeners, wakeNotifier);
        live =
            new LiveRoute(
                policy(route, documents),
                destination(route),
                waking,
                totalHeld,
                settings.maxHeld());
      } else if (!sameDocuments || !route.equals(live.route())) {
        live.update(policy(route, documents), destination(route));
      }
      next.add(live);
    }
    Snapshot after = Snapshot.of(next, documents);
    snapshot = after;
    loaded = true;
    before.all().stream()
        .filter(live -> !after.byKey().containsKey(live.route().key()))
        .forEach(LiveRoute::remove);
  }

  /**
   * The same, after a step that changes Services. Requests meet both changes as one: a port that is
   * renamed in a Service and in its route is never missing in between.
   */
  public void replace(Collection<Route> routes, Documents documents, Runnable changeServices) {
    Set<ObjectKey> changed = new HashSet<>();
    synchronized (this) {
      postponed = changed;
    }
    try {
      // Outside the lock, since the step may wait for a thread that reports Services.
      changeServices.run();
      replace(routes, documents);
    } finally {
      synchronized (this) {
        postponed = null;
        changed.forEach(this::serviceChanged);
      }
    }
  }

  /** Divides each {@code maxConcurrencyPerReplica} among the proxies. */
  public synchronized void share(Share next) {
    if (!next.equals(share)) {
      share = next;
      snapshot.all().forEach(this::redirect);
    }
  }

  /** Whether the first routes have arrived, even if there were none. */
  public boolean isLoaded() {
    return loaded;
  }

  /** All routes, the most senior first. */
  public List<LiveRoute> all() {
    return snapshot.all();
  }

  /** The route of that name. */
  public Optional<LiveRoute> find(ObjectKey key) {
    return Optional.ofNullable(snapshot.byKey().get(key));
  }

  /** The ConfigMaps and Secrets that came with the routes. */
  public Documents documents() {
    return snapshot.documents();
  }

  /** Tells the listener of every cold start from now on. */
  public void onWake(WakeListener listener) {
    wakeListeners.add(listener);
  }

  /** The route whose rules win the request. */
  public @Nullable LiveRoute match(Request request) {
    return snapshot.table().find(request);
  }

  /** The route whose {@code healthcheckPathPrefix} the request is under, whatever its host. */
  public @Nullable LiveRoute matchProbe(Request request) {
    RouteTable<LiveRoute> probes = snapshot.probes();
    return probes == null ? null : probes.find(request);
  }

  private synchronized void serviceChanged(ObjectKey service) {
    if (postponed != null) {
      postponed.add(service);
    } else {
      snapshot.byService().getOrDefault(service, List.of()).forEach(this::redirect);
    }
  }

  private void redirect(LiveRoute live) {
    live.update(live.policy(), destination(live.route()));
  }

  private Policy policy(Route route, Documents documents) {
    return Policy.of(route, documents, settings, clock);
  }

  private Destination destination(Route route) {
    return Destination.of(route, services, share);
  }
}
