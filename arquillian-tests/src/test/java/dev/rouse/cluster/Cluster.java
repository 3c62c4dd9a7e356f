package dev.rouse.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.UpgradeCommand;
import dev.rouse.cluster.controlplane.Api;
import dev.rouse.cluster.controlplane.ControlPlane;
import dev.rouse.cluster.controlplane.Keda;
import dev.rouse.cluster.controlplane.Kubelet;
import dev.rouse.cluster.controlplane.Pod;
import dev.rouse.cluster.controlplane.ServiceProxy;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.jspecify.annotations.Nullable;

/**
 * The one control plane of a test run, with KEDA and Rouse in the namespace {@code keda}. Tests run
 * side by side, each in a {@link Namespace}; one that disturbs others must be {@code @Isolated}.
 */
final class Cluster {
  static final String HOME = "keda";
  static final String PROXY = "keda-add-ons-http-interceptor-proxy." + HOME;
  static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final String RELEASE = "rouse";
  private static final Map<String, Object> DEFAULTS = Map.of("proxy.shutdownDelaySeconds", 2);
  private static final FutureTask<Cluster> SHARED = new FutureTask<>(Cluster::new);

  private final ControlPlane plane = new ControlPlane(Project.scratch("cluster"));
  private final ServiceProxy services = new ServiceProxy(plane);
  private final Kubelet kubelet = new Kubelet(plane, Project.LAUNCHER);
  private final Keda keda = new Keda(plane);
  private final AtomicInteger namespaces = new AtomicInteger();

  /** The values beyond the defaults; absent while the chart is not installed. */
  private @Nullable Map<String, ?> installed;

  private Cluster() throws IOException, InterruptedException, GeneralSecurityException {
    System.out.println("The cluster's logs are in " + plane.directory());
  }

  /** Starts the cluster, or undoes what an isolated test did to the chart and to KEDA. */
  static Cluster shared() {
    Cluster cluster = asItIs();
    cluster.install(Map.of());
    cluster.keda.resume();
    return cluster;
  }

  /** For a test that installs the chart with values of its own. */
  static Cluster asItIs() {
    SHARED.run();
    try {
      return SHARED.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new IllegalStateException("The control plane did not start", e);
    }
  }

  /** Awaitility, at a pace that the API server can bear. */
  static ConditionFactory eventually() {
    return Project.eventually().pollInterval(Duration.ofMillis(250)).atMost(PATIENCE);
  }

  /** Runs {@code helm upgrade --install}, and waits until only ready, new pods are left. */
  synchronized void install(Map<String, ?> values) {
    if (values.equals(installed)) {
      return;
    }
    UpgradeCommand upgrade = new Helm(Project.ROOT.resolve("helm/rouse")).upgrade().install();
    upgrade.withName(RELEASE).withNamespace(HOME).withKubeConfig(plane.kubeconfig()).resetValues();
    DEFAULTS.forEach(upgrade::set);
    values.forEach(upgrade::set);
    upgrade.call();
    installed = values;
    awaitRouse();
  }

  /** Runs {@code helm uninstall}. */
  synchronized void uninstall() {
    installed = null;
    Helm.uninstall(RELEASE).withNamespace(HOME).withKubeConfig(plane.kubeconfig()).call();
  }

  /** Waits until both Deployments have all their pods ready, and no others. */
  void awaitRouse() {
    for (String name : List.of("rouse-proxy", "rouse-control")) {
      eventually()
          .alias(name + " to be ready; see " + plane.directory())
          .atMost(PATIENCE.multipliedBy(2))
          .until(
              () -> isRolledOut(home().get("Deployment", name), kubelet.pods(HOME, name).size()));
    }
    URI throughService = URI.create("http://keda-add-ons-http-interceptor-admin.keda:9090/readyz");
    eventually()
        .ignoreExceptions()
        .until(() -> Rouse.send(HttpRequest.newBuilder(throughService)).join().statusCode() == 200);
  }

  private static boolean isRolledOut(JsonNode deployment, int running) {
    JsonNode status = deployment.path("status");
    return status.path("observedGeneration").equals(deployment.at("/metadata/generation"))
        && deployment.at("/spec/replicas").asInt() == running
        && Stream.of("replicas", "updatedReplicas", "readyReplicas")
            .allMatch(count -> status.path(count).asInt() == running);
  }

  /** Creates a namespace whose name starts so. */
  Namespace namespace(String name) {
    String unique = name + "-" + namespaces.incrementAndGet();
    api().create("/api/v1/namespaces", "metadata: {name: %s}".formatted(unique));
    return new Namespace(this, unique);
  }

  /** Where Rouse and KEDA are. Do not close it. */
  Namespace home() {
    return new Namespace(this, HOME);
  }

  /** A request through the proxies' Service. */
  HttpRequest.Builder request(String host, String path) {
    return HttpRequest.newBuilder(URI.create("http://" + PROXY + ":8080" + path))
        .header("Host", host)
        .timeout(PATIENCE);
  }

  /** Fetches a path of a Rouse pod's admin port. */
  String admin(Pod pod, String path) {
    URI uri = URI.create("http://" + pod.address() + ":9090" + path);
    return Rouse.send(HttpRequest.newBuilder(uri).timeout(PATIENCE)).join().body();
  }

  List<Pod> proxies() {
    return kubelet.pods(HOME, "rouse-proxy");
  }

  List<Pod> controls() {
    return kubelet.pods(HOME, "rouse-control");
  }

  /** Waits until a running pod holds the Lease. */
  Pod leader() {
    return eventually().until(this::leaseHolder, Optional::isPresent).orElseThrow();
  }

  private Optional<Pod> leaseHolder() {
    String holder = home().get("Lease", "http-add-on.keda.sh").at("/spec/holderIdentity").asText();
    return controls().stream().filter(pod -> holder.startsWith(pod.name() + "_")).findFirst();
  }

  Api api() {
    return plane.api();
  }

  ControlPlane plane() {
    return plane;
  }

  ServiceProxy services() {
    return services;
  }

  Kubelet kubelet() {
    return kubelet;
  }

  Keda keda() {
    return keda;
  }
}
