package dev.rouse.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.catalog.Catalog;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.lifecycle.Threads;
import dev.rouse.manifest.Field;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.reading.Routes;
import dev.rouse.route.Route;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hands routes, and the documents they name, to the catalog in batches, from one thread. */
final class RouteFeed {
  private static final Logger LOG = Logger.getLogger(RouteFeed.class.getName());

  /** KEDA writes statuses all the time, and no request depends on one. */
  private static final Duration STATUS_DELAY = Duration.ofSeconds(1);

  private final Informers informers;
  private final Catalog catalog;
  private final NamedDocuments documents;
  private final Manifest.Id defaultPages;
  private final boolean onlyProxy;
  private final ScheduledExecutorService thread = Threads.timer("routes");
  private final Changes changes = new Changes();
  private final AtomicBoolean dueNow = new AtomicBoolean();
  private final AtomicBoolean dueLater = new AtomicBoolean();
  private volatile List<Informer> required = List.of();

  RouteFeed(Informers informers, Catalog catalog, Settings settings) {
    this.informers = informers;
    this.catalog = catalog;
    defaultPages = new Manifest.Id(Kind.CONFIG_MAP, settings.get(ProxySettings.DEFAULT_PAGES));
    onlyProxy = settings.get(ServerSettings.ROLES).equals(Set.of(Role.PROXY));
    documents = new NamedDocuments(informers, this::changed);
  }

  /** Publishes nothing, so that Rouse stays unready, until these informers have loaded too. */
  void start(List<Informer> others) {
    List<Informer> all = new ArrayList<>(others);
    for (Kind kind : Kind.ROUTES) {
      Informer informer = informers.shared(Resource.of(kind));
      informer.onChange((key, before, after) -> changed(new Manifest.Id(kind, key), before, after));
      all.add(informer);
    }
    required = List.copyOf(all);
    all.forEach(informer -> informer.onState(() -> publishIn(Duration.ZERO, dueNow)));
    publishIn(Duration.ZERO, dueNow);
  }

  void stop() {
    thread.shutdownNow();
  }

  private void changed(Manifest.Id id, @Nullable JsonNode before, @Nullable JsonNode after) {
    boolean status = before != null && after != null && Metadata.differOnlyInStatus(before, after);
    if (status && onlyProxy) {
      return;
    }
    changes.record(id, after == null ? null : Manifest.of(id.kind(), after, Origin.CLUSTER));
    if (status) {
      publishIn(STATUS_DELAY, dueLater);
    } else {
      publishIn(Duration.ZERO, dueNow);
    }
  }

  private void publishIn(Duration delay, AtomicBoolean due) {
    if (due.compareAndSet(false, true)) {
      var unused = thread.schedule(() -> publish(due), delay.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private void publish(AtomicBoolean due) {
    due.set(false);
    if (required.isEmpty() || !required.stream().allMatch(Informer::isLoaded)) {
      return;
    }
    try {
      // A route goes into service together with its pages and its certificate.
      documents.load(namedBy(changes.waiting().stream().flatMap(RouteFeed::route)));
      changes.applyTo(catalog);
      Set<Manifest.Id> named = namedBy(catalog.snapshot().served().stream());
      documents.keepOnly(named);
      documents.load(named);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "Failed to put changed routes in service", e);
    }
  }

  private static Stream<Route> route(Manifest manifest) {
    try {
      return Routes.READER.reads(manifest.kind())
          ? Routes.READER.read(Field.of(manifest)).stream()
          : Stream.empty();
    } catch (RuntimeException reportedByTheCatalog) {
      return Stream.empty();
    }
  }

  private Set<Manifest.Id> namedBy(Stream<Route> routes) {
    Set<Manifest.Id> named = new LinkedHashSet<>(List.of(defaultPages));
    routes.forEach(
        route -> {
          route.configMaps().forEach(key -> named.add(new Manifest.Id(Kind.CONFIG_MAP, key)));
          route.secrets().forEach(key -> named.add(new Manifest.Id(Kind.SECRET, key)));
        });
    return named;
  }
}
