package dev.rouse.kubernetes.wiring;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.Snapshot;
import dev.rouse.demand.Demands;
import dev.rouse.kubernetes.client.Leadership;
import dev.rouse.kubernetes.client.WorkQueue;
import dev.rouse.lifecycle.Part;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.settings.WiringSettings;
import dev.rouse.wiring.Wires;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a pass over a namespace whenever something that bears on its wiring changes. */
@Singleton
final class Autowirer implements Part, Watches.Listener {
  /** For a route elsewhere, which may have taken a host. */
  private static final Duration LATER = Duration.ofSeconds(1);

  /** Gathers the changes of one {@code kubectl apply}, or of a rollout. */
  private static final Duration SOON = Duration.ofMillis(20);

  private final Wiring cluster;
  private final Catalog catalog;
  private final LiveRoutes routes;
  private final Leadership leadership;
  private final Demands demands;
  private final Wires wires;
  private final WorkQueue<String> queue;

  /** The namespaces with a wish or a trace of one. The lock guards leaving this set. */
  private final Set<String> relevant = ConcurrentHashMap.newKeySet();

  private final Map<String, NamespaceWiring> namespaces = new ConcurrentHashMap<>();
  private volatile @Nullable Surroundings world;
  private volatile @Nullable Wishes wishes;

  @Inject
  Autowirer(
      Wiring cluster,
      Catalog catalog,
      LiveRoutes routes,
      Leadership leadership,
      Demands demands,
      Wires wires) {
    this.cluster = cluster;
    this.catalog = catalog;
    this.routes = routes;
    this.leadership = leadership;
    this.demands = demands;
    this.wires = wires;
    queue = WorkQueue.onEveryReplica("autowiring", leadership, () -> relevant, this::reconcile);
  }

  @Override
  public Stage stage() {
    return Stage.SCALING;
  }

  @Override
  public boolean enabled(Settings settings) {
    return !ServerSettings.isLocal(settings)
        && settings.hasRole(Role.CONTROL)
        && settings.get(WiringSettings.AUTOWIRING);
  }

  @Override
  public void start() {
    Surroundings opened = cluster.open();
    world = opened;
    // Before its first load the catalog is empty, and to act on that would unwire everything.
    synchronized (catalog) {
      catalog.onChange(this::routesChanged);
      if (routes.isLoaded()) {
        routesChanged(catalog.snapshot());
      }
    }
    opened.watches().start(this);
    queue.start();
  }

  @Override
  public void stop() {
    queue.stop();
    Optional.ofNullable(world).ifPresent(opened -> opened.knownRoutes().close());
  }

  @Override
  public synchronized void changed(String namespace, boolean ours) {
    if (ours) {
      relevant.add(namespace);
    }
    if (relevant.contains(namespace)) {
      queue.addAfter(namespace, SOON);
    }
  }

  @Override
  public void podsChanged(String namespace) {
    NamespaceWiring wiring = namespaces.get(namespace);
    if (wiring != null && wiring.followsPods()) {
      queue.addAfter(namespace, SOON);
    }
  }

  @Override
  public void edited(IngressObject before, IngressObject after) {
    after.namespaces().stream()
        .flatMap(namespace -> Stream.ofNullable(namespaces.get(namespace)))
        .forEach(wiring -> wiring.edited(before, after));
  }

  @Override
  public void changedEverywhere() {
    queue.addAll();
  }

  /** Is called under the catalog's lock. */
  private void routesChanged(Snapshot snapshot) {
    Wishes before = wishes;
    Wishes now = Wishes.of(snapshot);
    if (before == null || !now.isSameAs(before)) {
      synchronized (this) {
        wishes = now;
        relevant.addAll(now.namespaces());
      }
      for (String namespace : relevant) {
        boolean same = before != null && before.in(namespace).equals(now.in(namespace));
        queue.addAfter(namespace, same ? LATER : Duration.ZERO);
      }
    }
  }

  private void reconcile(String namespace) throws IOException {
    Surroundings opened = world;
    Wishes now = wishes;
    if (opened == null || now == null || !opened.watches().isLoaded()) {
      return;
    }
    NamespaceWiring wiring =
        namespaces.computeIfAbsent(namespace, name -> new NamespaceWiring(name, opened));
    wiring
        .pass(
            now,
            leadership.isLeader(),
            findings -> {
              wires.report(namespace, findings.wires());
              demands.keepActive(namespace, findings.bypassed());
            })
        .ifPresent(delay -> queue.addAfter(namespace, delay));
    if (now.in(namespace).isEmpty()) {
      forgetIfClean(namespace, wiring);
    }
  }

  private synchronized void forgetIfClean(String namespace, NamespaceWiring wiring) {
    if (requireNonNull(wishes).in(namespace).isEmpty() && wiring.traces().isEmpty()) {
      relevant.remove(namespace);
      namespaces.remove(namespace);
    }
  }
}
