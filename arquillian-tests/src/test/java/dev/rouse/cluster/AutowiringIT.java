package dev.rouse.cluster;

import static dev.rouse.cluster.Cluster.eventually;
import static dev.rouse.cluster.Shop.PROXY;
import static dev.rouse.cluster.Shop.written;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.cluster.controlplane.Pod;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutowiringIT {
  /** Stand-ins for the real CRDs: they keep every field, and have no defaults. */
  private static final String CRD =
      """
      apiVersion: apiextensions.k8s.io/v1
      kind: CustomResourceDefinition
      metadata: {name: %3$s.%1$s, annotations: {api-approved.kubernetes.io: unapproved}}
      spec:
        group: %1$s
        scope: Namespaced
        names: {kind: %4$s, plural: %3$s}
        versions:
          - name: %2$s
            served: true
            storage: true
            schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}
      """;

  private static final String ALB_INGRESS =
      """
      apiVersion: networking.k8s.io/v1
      kind: Ingress
      metadata:
        name: alb
        annotations:
          alb.ingress.kubernetes.io/actions.split: >
            {"type": "forward", "forwardConfig": {"targetGroups": [
              {"serviceName": "shop", "servicePort": "80", "weight": 20},
              {"targetGroupARN": "arn:old", "weight": 80}]}}
      spec:
        rules:
          - host: shop.$NS.test
            http:
              paths:
                - {path: /, pathType: Prefix, backend: {service: {name: split, port: {name: use-annotation}}}}
      """;

  private final Cluster cluster = Cluster.shared();
  private final Namespace ns = cluster.namespace("wiring");

  @AfterEach
  void close() {
    ns.close();
  }

  @Test
  void anIngressIsWiredAndThenLeftAsItsOwnerEditedIt() {
    JsonNode original = Shop.behindIngress(ns);
    assertThat(Shop.throughIngress(ns)).startsWith("shop-");
    Shop.awaitEvent(ns, "Normal Wired: Ingress " + ns.name() + "/web");

    ns.patch(
        "Ingress", "web", "{'spec': {'rules': %s}}".formatted(edited(ns.get("Ingress", "web"))));
    ns.delete("ScaledObject", "shop");
    Shop.awaitGone(ns, "ScaledObject", "shop");

    original.withObject("/spec").set("rules", edited(original));
    assertThat(written(ns.get("Ingress", "web"))).isEqualTo(original);
    Shop.awaitGone(ns, "Service", PROXY);
    eventually().until(() -> Shop.slices(ns, PROXY).isEmpty());
    Shop.awaitGone(ns, "Endpoints", PROXY);
  }

  /** Rouse has started without these CRDs, so it also has to notice them. */
  @ParameterizedTest(name = "{3}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gateway.networking.k8s.io | v1 | httproutes | HTTPRoute | /rules/0/backendRefs/0/port | {hostnames: [shop.$NS.test], rules: [{backendRefs: [{name: shop, port: 80}]}]}
          networking.istio.io | v1beta1 | virtualservices | VirtualService | /http/0/route/0/destination/port/number | {hosts: [shop.$NS.test], http: [{route: [{destination: {host: shop.$NS.svc.cluster.local}}]}]}
          route.openshift.io | v1 | routes | Route | /port/targetPort | {host: shop.$NS.test, to: {kind: Service, name: shop}, port: {targetPort: 8080}}
          """)
  void eachOtherKindIsWiredAndRestoredWhenTheTriggerIsTakenOut(
      String group, String version, String plural, String kind, String port, String spec) {
    ns.apply(CRD.formatted(group, version, plural, kind));
    ns.app("shop", 0);
    ns.apply(
        "{apiVersion: %s/%s, kind: %s, metadata: {name: web}, spec: %s}"
            .formatted(group, version, kind, spec));
    JsonNode original = written(ns.get(kind, "web"));

    ns.apply(Shop.trigger(""));
    JsonNode wired =
        eventually()
            .until(() -> ns.get(kind, "web").path("spec"), s -> s.toString().contains(PROXY));
    assertThat(Shop.call(ns, PROXY, wired.at(port).asText(), ns.host("shop"))).startsWith("shop-");

    String other =
        "{'type': 'cron', 'metadata': {'timezone': 'UTC', 'start': '0 1 * * *', 'end': '0 2 * * *', 'desiredReplicas': '1'}}";
    ns.patch("ScaledObject", "shop", "{'spec': {'triggers': [" + other + "]}}");
    eventually().until(() -> written(ns.get(kind, "web")), original::equals);
    eventually().until(() -> finalizers(), all -> !all.contains("rouse"));
  }

  @Test
  void aGrpcRouteIsWiredOnlyOnceItsServiceSaysThatItSpeaksHttp2() {
    ns.apply(CRD.formatted("gateway.networking.k8s.io", "v1", "grpcroutes", "GRPCRoute"));
    ns.app("shop", 0);
    ns.apply(
        """
        apiVersion: gateway.networking.k8s.io/v1
        kind: GRPCRoute
        metadata: {name: web}
        spec: {hostnames: [shop.$NS.test], rules: [{backendRefs: [{name: shop, port: 80}]}]}
        """);
    JsonNode original = written(ns.get("GRPCRoute", "web"));
    ns.apply(Shop.trigger(""));
    Shop.awaitEvent(ns, "Warning WiringRefused");

    ns.patch(
        "Service",
        "shop",
        "{'spec': {'ports': [{'name': 'http', 'port': 80, 'appProtocol': 'kubernetes.io/h2c'}]}}");
    eventually().until(() -> ns.get("GRPCRoute", "web").findPath("port").asInt() == 11_001);

    ns.apply(Shop.trigger("trafficAutowire: 'false'"));
    eventually().until(() -> written(ns.get("GRPCRoute", "web")), original::equals);
  }

  @Test
  void anAlbActionIsWiredToNodePortsAndRestoredLetterForLetter() {
    ns.app("shop", 0);
    ns.patch("Service", "shop", "{'spec': {'type': 'NodePort'}}");
    ns.apply(ALB_INGRESS);
    JsonNode original = written(ns.get("Ingress", "alb"));

    ns.apply(Shop.trigger(""));
    eventually()
        .until(
            () ->
                ns.get("Ingress", "alb")
                    .findPath("alb.ingress.kubernetes.io/actions.split")
                    .asText(),
            action -> action.contains("\"kedify-proxy\", \"servicePort\": 10001, \"weight\": 20"));
    assertThat(ns.get("Service", PROXY).at("/spec/type").asText()).isEqualTo("NodePort");
    assertThat(Shop.call(ns, PROXY, "10001", ns.host("shop"))).startsWith("shop-");

    ns.apply(Shop.trigger("trafficAutowire: 'false'"));
    eventually().until(() -> written(ns.get("Ingress", "alb")), original::equals);
  }

  @Test
  void aServiceIsFilledWithTheProxiesKeptSoAndEmptied() {
    Shop.behindService(ns);
    Shop.awaitEndpoints(ns, "shop", cluster::proxies);
    assertThat(Shop.call(ns, "shop", "80", ns.host("shop"))).startsWith("shop-");
    assertThat(ns.get("Endpoints", "shop").findValuesAsText("ip"))
        .containsExactlyInAnyOrderElementsOf(cluster.proxies().stream().map(Pod::address).toList());

    Shop.slices(ns, "shop")
        .forEach(s -> ns.delete("EndpointSlice", s.at("/metadata/name").asText()));
    Shop.awaitEndpoints(ns, "shop", cluster::proxies);

    ns.delete("ScaledObject", "shop");
    Shop.awaitGone(ns, "ScaledObject", "shop");
    assertThat(Shop.slices(ns, "shop")).isEmpty();
    Shop.awaitGone(ns, "Endpoints", "shop");
  }

  @Test
  void aToolThatKeepsRevertingIsNotFoughtAndTheAppIsKeptAwake() {
    JsonNode original = Shop.behindIngress(ns);

    for (int revert = 1; revert <= 2; revert++) {
      ns.apply(Shop.INGRESS);
      Shop.awaitBackend(ns, PROXY);
    }
    ns.apply(Shop.INGRESS);

    Shop.awaitEvent(ns, "Warning WiringBackOff");
    assertThat(written(ns.get("Ingress", "web"))).isEqualTo(original);
    assertThat(Shop.throughIngress(ns)).startsWith("shop-");
  }

  @Test
  void aRuleThatTheRouteDoesNotCoverIsLeftAndReported() {
    ns.app("shop", 0);
    ns.apply(Shop.INGRESS);

    ns.apply(Shop.trigger("pathPrefixes: /api"));

    Shop.awaitEvent(ns, "Warning WiringRefused");
    assertThat(ns.get("Ingress", "web").at(Shop.BACKEND + "/name").asText()).isEqualTo("shop");
  }

  @Test
  void aSettledWiringIsNotWrittenAgain() throws IOException {
    Shop.behindIngress(ns);
    Shop.awaitEvent(ns, "Normal Wired");
    long writes = writes();

    // A second Ingress shows that further passes have run.
    ns.apply(Shop.INGRESS.replace("name: web", "name: second"));
    Shop.awaitEvent(ns, "Normal Wired: Ingress " + ns.name() + "/second");

    eventually().until(() -> writes() > writes);
    assertThat(writes()).isEqualTo(writes + 1);
  }

  private long writes() throws IOException {
    return cluster.plane().audit().entries().stream()
        .filter(
            entry -> entry.user().endsWith("rouse-control") && entry.namespace().equals(ns.name()))
        .filter(
            entry -> entry.isWrite() && entry.status() < 300 && !entry.resource().equals("events"))
        .count();
  }

  private String finalizers() {
    return ns.get("ScaledObject", "shop").at("/metadata/finalizers").toString();
  }

  /** Copies the first path, renames it, and puts another app's in front. */
  private static JsonNode edited(JsonNode ingress) {
    JsonNode rules = ingress.at("/spec/rules").deepCopy();
    ArrayNode paths = (ArrayNode) rules.at("/0/http/paths");
    ObjectNode first = (ObjectNode) paths.get(0);
    paths.add(first.deepCopy().put("path", "/copy"));
    first.put("path", "/moved");
    ObjectNode other = first.deepCopy().put("path", "/blog");
    other.withObject("/backend/service").put("name", "blog").putObject("port").put("number", 80);
    paths.insert(0, other);
    return rules;
  }
}
