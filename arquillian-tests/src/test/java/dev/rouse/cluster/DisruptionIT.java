package dev.rouse.cluster;

import static dev.rouse.cluster.Cluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.cluster.controlplane.Pod;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;

/** The order only saves time: tests that change the installation come after all others. */
@Isolated
@Order(Order.DEFAULT + 1)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DisruptionIT {
  private final Cluster cluster = Cluster.shared();
  private final Namespace namespace = cluster.namespace("disruption");

  @AfterEach
  void deleteNamespace() {
    cluster.services().setApiReachable(true);
    namespace.close();
  }

  @Test
  @Order(1)
  void trafficGoesOnWithoutTheApiServerAndRoutesCatchUpAfterwards() throws InterruptedException {
    namespace.app("shop", 1);
    namespace.app("added", 1);
    namespace.apply(
        Manifests.interceptorRoute("shop") + "---\n" + Manifests.interceptorRoute("removed"));
    namespace.awaitRoute("removed");
    namespace.awaitRoute("shop");
    assertThat(namespace.fetch("shop", "/").statusCode()).isEqualTo(200);

    cluster.services().setApiReachable(false);
    namespace.delete("InterceptorRoute", "removed");
    namespace.apply(Manifests.interceptorRoute("added"));
    cluster.plane().restartApiServer();
    for (Pod proxy : cluster.proxies()) {
      assertThat(new OpenRequest(proxy.address(), namespace.host("shop")).finish())
          .contains(" 200");
      assertThat(cluster.admin(proxy, "/readyz")).startsWith("OK");
      assertThat(cluster.admin(proxy, "/queue")).doesNotContain(namespace.name() + "/added");
    }

    cluster.services().setApiReachable(true);
    namespace.awaitRoute("added");
    assertThat(namespace.fetch("added", "/").statusCode()).isEqualTo(200);
    assertThat(namespace.fetch("removed", "/").statusCode()).isEqualTo(404);
    namespace.awaitReady("InterceptorRoute", "added", true);
  }

  @Test
  @Order(2)
  void anotherReplicaTakesOverFromTheLeaderAndADrainingProxyStillCounts() {
    namespace.app("shop", 0);
    namespace.apply(Manifests.scaledInterceptorRoute("shop"));
    namespace.awaitRoute("shop");
    Pod proxy = cluster.proxies().get(0);
    OpenRequest open = new OpenRequest(proxy.address(), namespace.host("shop"));
    List<String> pods =
        eventually().until(() -> names(namespace.pods("shop")), running -> !running.isEmpty());

    Pod leader = cluster.leader();
    cluster.home().delete("Pod", leader.name());
    cluster.home().delete("Pod", proxy.name());
    eventually().until(() -> !cluster.leader().equals(leader));
    namespace.apply(Manifests.interceptorRoute("added"));
    namespace.awaitReady("InterceptorRoute", "added", true);

    // Three cooldowns, in which only the draining proxy has a request.
    eventually().during(Duration.ofSeconds(3)).until(() -> namespace.replicas("shop") == 1);
    assertThat(open.finish()).contains(" 200");
    assertThat(names(namespace.pods("shop"))).isEqualTo(pods);
    cluster.awaitRouse();
  }

  @Test
  @Order(3)
  void withoutKedaTheBuiltInAutoscalerScalesOneNamespaceThroughItsServices() throws Exception {
    cluster.keda().stop();
    cluster.install(
        Map.of(
            "autoscaler",
            "builtin",
            "watchNamespace",
            namespace.name(),
            "proxy.directPodRouting",
            false,
            "proxy.replicas",
            1,
            "control.replicas",
            1,
            "console.enabled",
            false));
    int before = cluster.plane().audit().entries().size();
    namespace.app("shop", 0);
    namespace.app("taken", 1);
    namespace.apply(
        """
        apiVersion: autoscaling/v2
        kind: HorizontalPodAutoscaler
        metadata: {name: taken}
        spec:
          scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: taken}
          maxReplicas: 1
        """);
    namespace.apply(Manifests.httpScaledObject("shop"));
    namespace.apply(Manifests.httpScaledObject("taken"));
    try (Namespace other = cluster.namespace("unwatched")) {
      other.apply(Manifests.interceptorRoute("shop"));

      ScalingIT.fromZeroToThreeAndBack(cluster, namespace, "shop");

      assertThat(other.fetch("shop", "/").statusCode()).isEqualTo(404);
    }
    assertThat(namespace.replicas("taken")).isOne();
    assertThat(namespace.list("ScaledObject")).isEmpty();
    ResourceTriggers.scaleOutOnOneContainersCpu(cluster, namespace);
    namespace.awaitReady("HTTPScaledObject", "shop", true);
    assertThat(cluster.services().connectionsThrough(namespace.name(), "shop")).isPositive();
    assertThat(cluster.plane().audit().entries().stream().skip(before))
        .isNotEmpty()
        .noneMatch(entry -> entry.status() == 403);
  }

  private static List<String> names(List<Pod> pods) {
    return pods.stream().map(Pod::name).toList();
  }
}
