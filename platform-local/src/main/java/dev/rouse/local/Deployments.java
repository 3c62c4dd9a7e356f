package dev.rouse.local;

import dev.rouse.catalog.Snapshot;
import dev.rouse.endpoints.Services;
import dev.rouse.lifecycle.Threads;
import dev.rouse.manifest.Kind;
import dev.rouse.platform.PodUsage;
import dev.rouse.platform.Workload;
import dev.rouse.platform.Workloads;
import dev.rouse.route.ObjectKey;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;

/**
 * Runs the folder's Deployments and keeps their Services current. Every change is made on one
 * thread of its own, so no caller waits under a lock, and a replica leaves its Services before it
 * stops.
 */
final class Deployments implements Workloads {
  private static final Logger LOG = Logger.getLogger(Deployments.class.getName());

  /** How long a retired replica's requests may go on before it is stopped all the same. */
  private static final Duration LONGEST_DRAIN = Duration.ofMinutes(10);

  private final Machine machine;
  private final Services services;
  private final LocalServices localServices;
  private final ProcessUsage usage = new ProcessUsage(Clock.systemUTC());
  private final Map<ObjectKey, ReplicaSet> sets = new ConcurrentHashMap<>();

  /** Those that are stopping included. */
  private final Set<Supervisor> alive = ConcurrentHashMap.newKeySet();

  private final Deque<ObjectKey> due = new ConcurrentLinkedDeque<>();
  private final ExecutorService changes =
      Executors.newSingleThreadExecutor(Threads.named("deployments"));

  Deployments(Machine machine, Services services) {
    this.machine = machine;
    this.services = services;
    this.localServices = new LocalServices(services);
  }

  /** Returns once the Services are reported; the processes follow. */
  void update(Snapshot snapshot) {
    CompletableFuture.runAsync(
            () -> {
              update(snapshot.all(Deployment.READER).values());
              localServices.update(snapshot);
            },
            changes)
        .join();
  }

  @Override
  public Optional<Integer> scale(Workload workload) {
    return find(workload).map(ReplicaSet::wanted);
  }

  @Override
  public void resize(Workload workload, int replicas) throws IOException {
    find(workload)
        .orElseThrow(() -> new IOException(workload + " is not in the folder"))
        .resize(Math.min(replicas, Deployment.MAX_REPLICAS));
    reconcileSoon(workload.key());
  }

  @Override
  public Optional<String> otherAutoscaler(Workload workload) {
    return Optional.empty();
  }

  @Override
  public List<PodUsage> usage(Workload workload) throws IOException {
    List<PodUsage> pods = new ArrayList<>();
    for (Supervisor replica : find(workload).map(ReplicaSet::replicas).orElse(List.of())) {
      pods.add(usage.of(replica));
    }
    return pods;
  }

  /** Stops every replica, and returns when all have ended, which their grace periods bound. */
  void stop() {
    CompletableFuture.runAsync(() -> update(List.of()), changes).join();
    changes.shutdown();
    List<Supervisor> stopping = List.copyOf(alive);
    stopping.forEach(Supervisor::retire);
    stopping.forEach(replica -> replica.ended().join());
  }

  private Optional<ReplicaSet> find(Workload workload) {
    return workload.kind().equals(Kind.DEPLOYMENT.toString())
        ? Optional.ofNullable(sets.get(workload.key()))
        : Optional.empty();
  }

  private void update(Collection<Deployment> deployments) {
    Map<ObjectKey, ReplicaSet> gone = new HashMap<>(sets);
    for (Deployment deployment : deployments) {
      ReplicaSet known = gone.remove(deployment.key());
      if (known == null) {
        sets.put(deployment.key(), new ReplicaSet(deployment));
      }
      if (known == null || known.update(deployment)) {
        reconcile(deployment.key());
      }
    }
    gone.forEach(
        (key, set) -> {
          sets.remove(key);
          retire(key, List.of(), set.replicas());
        });
  }

  /** Those that are going to sleep come last, since no request waits for them. */
  private void reconcileSoon(ObjectKey key) {
    ReplicaSet set = sets.get(key);
    if (set != null && set.wanted() > 0) {
      due.addFirst(key);
    } else {
      due.addLast(key);
    }
    try {
      changes.execute(() -> reconcile(due.removeFirst()));
    } catch (RejectedExecutionException stopped) {
      LOG.finest("Stopping, so there is nothing to reconcile");
    }
  }

  private void reconcile(ObjectKey key) {
    ReplicaSet set = sets.get(key);
    if (set != null) {
      List<Supervisor> surplus = set.reconcile(template -> start(key, template));
      retire(key, set.replicas(), surplus);
    }
  }

  private Supervisor start(ObjectKey key, ProcessTemplate template) {
    Supervisor replica = new Supervisor(key, template, machine, () -> reconcileSoon(key));
    alive.add(replica);
    CompletableFuture<?> unused = replica.ended().thenRun(() -> alive.remove(replica));
    replica.start();
    return replica;
  }

  private void retire(ObjectKey key, List<Supervisor> staying, List<Supervisor> leaving) {
    localServices.update(key, staying);
    for (Supervisor replica : leaving) {
      CompletableFuture<?> unused =
          replica
              .lastAddress()
              .map(services::whenDrained)
              .orElseGet(() -> CompletableFuture.completedFuture(null))
              .completeOnTimeout(null, LONGEST_DRAIN.toSeconds(), TimeUnit.SECONDS)
              .thenRun(replica::retire);
    }
  }
}
