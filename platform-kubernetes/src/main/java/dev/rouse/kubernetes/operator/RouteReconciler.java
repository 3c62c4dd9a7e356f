package dev.rouse.kubernetes.operator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.Snapshot;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Events;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.MergePatch;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.RefusedException;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.kubernetes.client.WorkQueue;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.util.List;

/** One pass over one route's object. Every write names the version that it was planned from. */
@Singleton
final class RouteReconciler implements WorkQueue.Reconciler<Manifest.Id> {
  /** The add-on's. Rouse needs none, but has to let go of the objects that it inherits. */
  private static final String FINALIZER = "httpscaledobject.http.keda.sh";

  private final ApiServer api;
  private final Informers informers;
  private final Catalog catalog;
  private final Events events;
  private final Clock clock;
  private final ScaledObjectPlanner planner;

  @Inject
  RouteReconciler(
      ApiServer api,
      Informers informers,
      Catalog catalog,
      Events events,
      Clock clock,
      Settings settings) {
    this.api = api;
    this.informers = informers;
    this.catalog = catalog;
    this.events = events;
    this.clock = clock;
    planner = new ScaledObjectPlanner(settings);
  }

  @Override
  public void reconcile(Manifest.Id id) throws IOException {
    Snapshot snapshot = catalog.snapshot();
    ObjectNode object = informers.shared(Resource.of(id.kind())).get(id.key()).orElse(null);
    JsonNode read = snapshot.manifest(id).map(Manifest::tree).orElse(null);
    if (object == null || read == null || !Metadata.differOnlyInStatus(read, object)) {
      // Gone, or the catalog has yet to read this version and will then queue it again.
      return;
    }
    List<Problem> problems = snapshot.problems(id);
    if (Metadata.isDeleting(object)) {
      removeFinalizer(id, object);
    } else if (id.kind() == Kind.SCALED_OBJECT) {
      // Its status is KEDA's to write.
      if (snapshot.route(id.key()).filter(route -> route.source().id().equals(id)).isPresent()) {
        announce(object, problems);
      }
    } else if (id.kind() == Kind.INTERCEPTOR_ROUTE
        || problems.stream().anyMatch(Problem::isError)) {
      report(id, object, Ready.of(problems), problems);
    } else {
      reconcileWithScaledObject(id, object, problems);
    }
  }

  private void reconcileWithScaledObject(Manifest.Id id, ObjectNode owner, List<Problem> problems)
      throws IOException {
    Informer scaledObjects = informers.shared(Resource.SCALED_OBJECT);
    boolean kedaInstalled = scaledObjects.state() != Informer.State.ABSENT;
    Plan plan = planner.plan(owner, scaledObjects.get(id.key()), kedaInstalled);
    try {
      carryOut(plan, owner);
    } catch (RefusedException e) {
      if (!e.isConflict() && !e.isNotFound()) {
        report(
            id, owner, Ready.failed("the ScaledObject was refused: " + e.getMessage()), problems);
      }
      throw e;
    }
    Ready ready =
        plan instanceof Plan.Blocked blocked ? Ready.failed(blocked.why()) : Ready.of(problems);
    report(id, owner, ready, problems);
  }

  private void carryOut(Plan plan, ObjectNode owner) throws IOException {
    ObjectKey key = Metadata.key(owner);
    if (plan instanceof Plan.Create create) {
      api.create(Resource.SCALED_OBJECT, create.object());
      events.normal(owner, "ScaledObjectCreated", "Created ScaledObject " + key.name());
    } else if (plan instanceof Plan.Update update) {
      api.patch(Resource.SCALED_OBJECT, key, update.patch());
      events.normal(owner, "ScaledObjectUpdated", "Updated ScaledObject " + key.name());
    } else if (plan instanceof Plan.Orphan orphan) {
      api.patch(Resource.SCALED_OBJECT, key, orphan.patch());
      events.normal(owner, "ScaledObjectOrphaned", "No longer manages ScaledObject " + key.name());
    } else if (plan instanceof Plan.Delete delete) {
      api.delete(Resource.SCALED_OBJECT, key, delete.version());
      events.normal(owner, "ScaledObjectDeleted", "Deleted ScaledObject " + key.name());
    }
  }

  /** Events go with a change of the status, so that a new leader repeats none. */
  private void report(Manifest.Id id, ObjectNode object, Ready ready, List<Problem> problems)
      throws IOException {
    ObjectNode patch = MergePatch.conditionalOn(object);
    patch.set("status", ready.statusOf(object, clock.instant()));
    if (MergePatch.changes(patch, object)) {
      api.patch(Resource.of(id.kind()), id.key(), "status", patch);
      announce(object, problems);
      if (ready.reason().equals(Ready.CREATE_ERROR)) {
        events.warning(object, ready.reason(), ready.message());
      }
    }
  }

  private void announce(JsonNode object, List<Problem> problems) {
    problems.stream()
        .limit(Ready.MAX_PROBLEMS)
        .forEach(
            problem ->
                events.warning(
                    object,
                    problem.isError() ? Ready.INVALID : "RouteWarning",
                    Ready.describe(problem)));
  }

  private void removeFinalizer(Manifest.Id id, ObjectNode object) throws IOException {
    if (Metadata.hasFinalizer(object, FINALIZER)) {
      api.patch(Resource.of(id.kind()), id.key(), MergePatch.withoutFinalizer(object, FINALIZER));
    }
  }
}
