package dev.rouse.kubernetes.operator;

import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.Snapshot;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Leadership;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.kubernetes.client.WorkQueue;
import dev.rouse.lifecycle.Part;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Queues a route's object whenever it, its problems or its ScaledObject change. */
@Singleton
final class Operator implements Part {

  private final Catalog catalog;
  private final Informers informers;
  private final WorkQueue<Manifest.Id> queue;

  /** Each object's version and problems, as last queued. Guarded by this object's lock. */
  private Map<Manifest.Id, List<Object>> seen = Map.of();

  @Inject
  Operator(
      Catalog catalog, Informers informers, Leadership leadership, RouteReconciler reconciler) {
    this.catalog = catalog;
    this.informers = informers;
    queue =
        new WorkQueue<>(
            "operator", leadership, () -> states(catalog.snapshot()).keySet(), reconciler);
  }

  @Override
  public Stage stage() {
    return Stage.SCALING;
  }

  @Override
  public boolean enabled(Settings settings) {
    return !ServerSettings.isLocal(settings) && settings.hasRole(Role.CONTROL);
  }

  @Override
  public void start() {
    catalog.onChange(this::queueChanged);
    Informer scaledObjects = informers.shared(Resource.SCALED_OBJECT);
    scaledObjects.onChange(
        (key, before, after) -> queue.add(new Manifest.Id(Kind.HTTP_SCALED_OBJECT, key)));
    scaledObjects.onState(queue::addAll);
    queue.start();
  }

  @Override
  public void stop() {
    queue.stop();
  }

  private synchronized void queueChanged(Snapshot snapshot) {
    Map<Manifest.Id, List<Object>> before = seen;
    seen = states(snapshot);
    seen.forEach(
        (id, state) -> {
          if (!state.equals(before.get(id))) {
            queue.add(id);
          }
        });
  }

  private static Map<Manifest.Id, List<Object>> states(Snapshot snapshot) {
    return Kind.ROUTES.stream()
        .flatMap(kind -> snapshot.manifests(kind).stream())
        .collect(
            Collectors.toMap(
                Manifest::id, object -> List.of(object.version(), snapshot.problems(object.id()))));
  }
}
