package dev.rouse.cluster.controlplane;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Stands in for the scheduler and one node's kubelet. A pod of Rouse's image runs the real release;
 * any other pod runs a small web app. Each pod lives on a thread of its own.
 */
public final class Kubelet {
  private static final Duration PROBE_PERIOD = Duration.ofMillis(500);
  private static final String STATUS =
      """
      {"status": {"phase": "Running", "podIP": "%1$s", "podIPs": [{"ip": "%1$s"}],
        "startTime": "%2$s",
        "conditions": [{"type": "Ready", "status": "%3$s", "lastTransitionTime": "%2$s"}]}}
      """;

  /** By pod UID; completed with the grace period when the pod is deleted. */
  private final Map<String, CompletableFuture<Duration>> deletions = new ConcurrentHashMap<>();

  private final Map<Pod, Container> running = new ConcurrentHashMap<>();
  private final Map<String, Integer> proxiesStarted = new ConcurrentHashMap<>();
  private final ControlPlane plane;
  private final Path launcher;

  public Kubelet(ControlPlane plane, Path launcher) {
    this.plane = plane;
    this.launcher = launcher;
    plane.api().create("/api/v1/nodes", "metadata: {name: node}");
    plane.api().watch("/api/v1/pods", this::onPod);
  }

  /** The pods of a Deployment whose containers run, terminating ones included. */
  public List<Pod> pods(String namespace, String deployment) {
    return running.keySet().stream()
        .filter(pod -> pod.namespace().equals(namespace) && pod.name().startsWith(deployment + "-"))
        .sorted(Comparator.comparing(Pod::name))
        .toList();
  }

  /** Kills the pod's program, which is started again at the next probe. */
  public void crash(Pod pod) throws InterruptedException {
    running.get(pod).crash();
  }

  public long pid(Pod pod) {
    return running.get(pod).pid();
  }

  /** Where the apps note the requests that carry an {@code X-Id}. */
  public Path receipts() {
    return plane.directory().resolve("receipts");
  }

  /** Where a pod of Rouse writes its standard output. */
  public Path logOf(Pod pod) {
    return plane.directory().resolve(pod.name() + ".log");
  }

  private void onPod(String event, JsonNode manifest) {
    JsonNode metadata = manifest.path("metadata");
    var deletion = deletions.computeIfAbsent(metadata.path("uid").asText(), uid -> admit(manifest));
    if (event.equals("DELETED") || metadata.has("deletionTimestamp")) {
      deletion.complete(Duration.ofSeconds(metadata.path("deletionGracePeriodSeconds").asLong()));
    }
  }

  private CompletableFuture<Duration> admit(JsonNode manifest) {
    var pod = new Pod(manifest, plane.network().nextPodAddress());
    var deletion = new CompletableFuture<Duration>();
    Thread life = new Thread(() -> live(pod, deletion), "pod " + pod.name());
    life.setDaemon(true);
    life.start();
    return deletion;
  }

  private void live(Pod pod, CompletableFuture<Duration> deletion) {
    try {
      bind(pod);
      if (pod.manifest().at("/spec/restartPolicy").asText().equals("Never")) {
        runOnce(pod);
        return;
      }
      Container container = create(pod);
      running.put(pod, container);
      try {
        probeUntil(deletion, pod, container);
      } finally {
        container.stop(deletion.getNow(Duration.ZERO));
        running.remove(pod);
      }
      plane.api().delete(pod.path() + "?gracePeriodSeconds=0");
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException("Cannot run pod " + pod.name(), e);
    }
  }

  private void runOnce(Pod pod) throws IOException, InterruptedException {
    boolean succeeded = startRouse(pod).succeeds();
    String status = "{\"status\": {\"phase\": \"%s\"}}";
    plane.api().patch(pod.path() + "/status", status.formatted(succeeded ? "Succeeded" : "Failed"));
  }

  private void bind(Pod pod) {
    try {
      String binding = "metadata: {name: %s}\ntarget: {name: node}".formatted(pod.name());
      plane.api().create(pod.path() + "/binding", binding);
    } catch (IllegalStateException e) {
      System.out.println("Pod " + pod.name() + " is bound or deleted already: " + e.getMessage());
    }
  }

  private Container create(Pod pod) throws IOException {
    return pod.container().path("image").asText().contains("rouse")
        ? startRouse(pod)
        : new AppContainer(pod, receipts());
  }

  private RouseContainer startRouse(Pod pod) throws IOException {
    return new RouseContainer(pod, subcommand(pod), plane, launcher, logOf(pod));
  }

  /** Every second proxy of a ReplicaSet runs as {@code rouse proxy}, so a fleet has both kinds. */
  private String subcommand(Pod pod) {
    String replicaSet =
        pod.namespace() + "/" + pod.manifest().at("/metadata/generateName").asText();
    boolean standalone =
        pod.isProxy() && proxiesStarted.merge(replicaSet, 1, Integer::sum) % 2 == 0;
    return pod.container().at("/args/0").asText(standalone ? "proxy" : "run");
  }

  private void probeUntil(CompletableFuture<?> deletion, Pod pod, Container container)
      throws IOException, InterruptedException {
    var deleted = new CountDownLatch(1);
    deletion.thenRun(deleted::countDown);
    String reported = "";
    do {
      String ready = container.isReady() ? "True" : "False";
      if (!ready.equals(reported)) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        plane.api().patch(pod.path() + "/status", STATUS.formatted(pod.address(), now, ready));
        reported = ready;
      }
    } while (!deleted.await(PROBE_PERIOD.toMillis(), TimeUnit.MILLISECONDS));
  }
}
