package dev.rouse.catalog;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.manifest.Reader;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;

/**
 * Takes manifests from the platform, puts their routes in service and logs each new problem once.
 * Changes take its lock, under which listeners are called; readers take a snapshot without it.
 *
 * <p>Only changed objects are read again, but every call publishes all routes, so batch changes.
 */
@Singleton
public final class Catalog {
  private static final Logger LOG = Logger.getLogger(Catalog.class.getName());

  private final LiveRoutes liveRoutes;
  private final Readings readings = new Readings();
  private final List<Consumer<Snapshot>> listeners = new CopyOnWriteArrayList<>();
  private volatile Snapshot snapshot = readings.snapshot();
  private Set<Problem> logged = Set.of();

  @Inject
  public Catalog(LiveRoutes liveRoutes) {
    this.liveRoutes = liveRoutes;
  }

  /** The problems that an object has on its own, without storing it. */
  public static List<Problem> check(Manifest manifest) {
    return Readings.check(manifest);
  }

  /** Adds a platform's own readers. Call it before the first manifests. */
  public synchronized void alsoRead(Collection<? extends Reader<?>> readers) {
    readings.alsoRead(readers);
  }

  /** Removes some objects, then adds or replaces others. The first call makes Rouse ready. */
  public synchronized void update(Collection<Manifest> changed, Collection<Manifest.Id> removed) {
    publish(readings.update(changed, removed), next -> {});
  }

  /** Makes these the only objects, after a step that prepares for the new routes. */
  public synchronized void replaceAll(
      Collection<Manifest> manifests, List<Problem> fileProblems, Consumer<Snapshot> prepare) {
    publish(readings.replaceAll(manifests, fileProblems), prepare);
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** Calls the listener, on the platform's thread, after each change is in service. */
  public void onChange(Consumer<Snapshot> listener) {
    listeners.add(listener);
  }

  private void publish(boolean changed, Consumer<Snapshot> prepare) {
    if (!changed && liveRoutes.isLoaded()) {
      return;
    }
    Snapshot next = readings.snapshot();
    liveRoutes.replace(next.served(), next.documents(), () -> prepare.accept(next));
    snapshot = next;
    List<Problem> problems = next.problems();
    problems.stream()
        .filter(p -> !logged.contains(wherever(p)))
        .forEach(p -> LOG.warning(p.toString()));
    logged = problems.stream().map(Catalog::wherever).collect(Collectors.toSet());
    for (Consumer<Snapshot> listener : listeners) {
      try {
        listener.accept(next);
      } catch (RuntimeException e) {
        LOG.log(Level.WARNING, "A listener failed on a change of the manifests", e);
      }
    }
  }

  /** An object's problem is no news for having moved with it to another line. */
  private static Problem wherever(Problem problem) {
    return problem.object().isEmpty() ? problem : problem.atLine(0);
  }
}
