package dev.rouse.cluster;

import static dev.rouse.cluster.Cluster.eventually;
import static dev.rouse.cluster.Shop.PROXY;
import static dev.rouse.cluster.Shop.written;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** What happens to wiring while there are no proxies. */
@Isolated
class FallbackIT {
  @Test
  void withoutProxiesTheAppsAreWokenAndCalledDirectlyUntilTheProxiesAreBack() {
    Cluster cluster = Cluster.shared();
    try (Namespace outer = cluster.namespace("fallback");
        Namespace inner = cluster.namespace("fallback")) {
      Shop.behindService(inner);
      JsonNode original = Shop.behindIngress(outer);
      Shop.awaitEndpoints(inner, "shop", cluster::proxies);
      eventually().until(() -> outer.replicas("shop") + inner.replicas("shop") == 0);

      scaleProxies(cluster, 0);
      try {
        eventually().until(() -> written(outer.get("Ingress", "web")), original::equals);
        Shop.awaitEvent(outer, "Warning WiringFallback");
        assertThat(Shop.throughIngress(outer)).startsWith("shop-");
        Shop.awaitEndpoints(inner, "shop", () -> inner.pods("shop"));
        assertThat(Shop.call(inner, "shop", "80", "any")).startsWith("shop-");
      } finally {
        scaleProxies(cluster, 2);
        cluster.awaitRouse();
      }

      Shop.awaitBackend(outer, PROXY);
      Shop.awaitEndpoints(inner, "shop", cluster::proxies);
      eventually().until(() -> outer.replicas("shop") + inner.replicas("shop") == 0);
      assertThat(Shop.throughIngress(outer)).startsWith("shop-");
    }
  }

  private static void scaleProxies(Cluster cluster, int replicas) {
    cluster.home().patch("Deployment", "rouse-proxy", "{'spec': {'replicas': " + replicas + "}}");
  }
}
