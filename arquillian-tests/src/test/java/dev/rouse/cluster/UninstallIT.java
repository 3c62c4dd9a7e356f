package dev.rouse.cluster;

import static dev.rouse.cluster.Cluster.eventually;
import static dev.rouse.cluster.Shop.PROXY;
import static dev.rouse.cluster.Shop.written;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.cluster.controlplane.Pod;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Comes last, because a test after it would wait for a whole installation. */
@Isolated
@Order(Order.DEFAULT + 2)
class UninstallIT {
  @Test
  void aNamespacesOwnProxiesGoWithItsLastRouteAndUninstallingLeavesNoTrace() {
    Cluster cluster = Cluster.asItIs();
    cluster.install(
        Map.of(
            "settings.KEDIFY_PROXY_CLUSTER_WIDE",
            false,
            "settings.KEDIFY_PROXY_LOG_FORMAT",
            "json",
            "settings.KEDIFY_PROXY_ACCESS_LOG_TYPE",
            "json",
            "proxy.replicas",
            1,
            "control.replicas",
            1));
    cluster.keda().resume();
    try (Namespace ns = cluster.namespace("own");
        Namespace brief = cluster.namespace("own")) {
      JsonNode original = Shop.behindIngress(ns);
      Shop.awaitEndpoints(ns, PROXY, () -> ns.pods(PROXY));
      eventually().until(() -> ns.replicas("shop") == 0);
      assertThat(Shop.throughIngress(ns)).startsWith("shop-");
      Pod proxy = ns.pods(PROXY).get(0);
      eventually()
          .untilAsserted(
              () ->
                  assertThat(cluster.kubelet().logOf(proxy))
                      .content()
                      .contains(ns.host("shop"), "\"level\":\"INFO\""));

      brief.apply(Shop.trigger(""));
      eventually().until(() -> brief.replicas(PROXY) == 1);
      assertThat(cluster.admin(proxy, "/queue")).contains(ns.name()).doesNotContain(brief.name());
      brief.delete("ScaledObject", "shop");
      List.of("Deployment", "RoleBinding", "ServiceAccount", "Service")
          .forEach(kind -> Shop.awaitGone(brief, kind, PROXY));

      eventually().until(() -> ns.replicas("shop") == 0);
      cluster.uninstall();

      assertThat(written(ns.get("Ingress", "web"))).isEqualTo(original);
      assertThat(ns.replicas("shop")).isEqualTo(1);
      assertThat(Shop.throughIngress(ns)).startsWith("shop-");
      JsonNode scaledObject = ns.get("ScaledObject", "shop");
      assertThat(scaledObject.at("/spec/triggers/0/type").asText()).isEqualTo("kedify-http");
      assertThat(scaledObject.at("/spec").toString() + scaledObject.at("/metadata/finalizers"))
          .doesNotContain("rouse", "scalerAddress");
      List.of("Service", "Deployment").forEach(kind -> Shop.awaitGone(ns, kind, PROXY));
    }
  }
}
