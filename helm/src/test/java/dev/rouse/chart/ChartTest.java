package dev.rouse.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChartTest {
  private static final Rendered DEFAULT = Rendered.with();
  private static final Rendered EVERYTHING =
      Rendered.with(
          "networkPolicy.enabled=true",
          "serviceMonitor.enabled=true",
          "proxy.selfScaling.enabled=true",
          "proxy.tls.secretName=serving",
          "scaler.tls.secretName=scaler",
          "scaler.tls.clusterTriggerAuthentication=keda-side",
          "rbac.secrets[0]=shop-tls",
          "settings.ROUSE_MAX_PENDING_REQUESTS=1000000");

  @Test
  void passesStrictLint() {
    LintResult result = new Helm(Rendered.CHART).lint().strict().call();

    assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "interceptor-proxy, proxy, 8080",
    "interceptor-proxy, proxy-tls, 8443",
    "interceptor-admin, admin, 9090",
    "interceptor-metrics, metrics, 2223",
    "external-scaler, grpc, 9090",
    "external-scaler, envoy-metrics, 9901",
    "external-scaler, metrics, 2223"
  })
  void hasTheAddOnsServices(String service, String port, int number) {
    assertThat(EVERYTHING.get("Service", "keda-add-ons-http-" + service).at("/spec/ports"))
        .anyMatch(p -> p.path("name").asText().equals(port) && p.path("port").asInt() == number);
  }

  @Test
  void everyServicePortLeadsToAPortOfItsPods() {
    for (JsonNode service : EVERYTHING.all("Service")) {
      String component = service.at("/spec/selector/app.kubernetes.io~1component").asText();
      assertThat(
              EVERYTHING
                  .pod("rouse-" + component)
                  .at("/containers/0/ports")
                  .findValuesAsText("name"))
          .containsAll(service.findValuesAsText("targetPort"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rouse-proxy", "rouse-control"})
  void podsAreUnprivilegedAndOutliveTheirDrain(String deployment) {
    JsonNode pod = Rendered.with("proxy.drainSeconds=120").pod(deployment);

    assertThat(pod.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
    assertThat(pod.at("/containers/0/securityContext/readOnlyRootFilesystem").asBoolean()).isTrue();
    assertThat(pod.path("terminationGracePeriodSeconds").asInt()).isGreaterThan(125);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rouse-proxy", "rouse-control"})
  void rouseAcceptsThePodsSettings(String deployment) {
    Settings settings = Settings.of(EVERYTHING.environment(deployment));

    assertThat(settings.get(ProxySettings.MAX_HELD)).isEqualTo(1_000_000);
    assertThat(settings.get(ProxySettings.DEFAULT_PAGES).namespace()).isEqualTo("keda");
  }

  @Test
  void aSettingOverridesTheChartsOwnEvenWithFalse() {
    assertThat(
            Rendered.with("settings.KEDA_HTTP_DIRECT_POD_ROUTING=false").environment("rouse-proxy"))
        .containsEntry("KEDA_HTTP_DIRECT_POD_ROUTING", "false");
  }

  @Test
  void proxiesOnlyReadAndNobodyReadsSecretsUnasked() {
    assertThat(DEFAULT.get("ClusterRole", "rouse-keda-proxy").findValues("verbs"))
        .flatMap(verbs -> verbs.valueStream().map(JsonNode::asText).toList())
        .containsOnly("list", "watch");
    assertThat(DEFAULT.verbs("rouse-keda-proxy", "secrets")).isEmpty();
    assertThat(DEFAULT.verbs("rouse-keda-control", "secrets")).isEmpty();
    assertThat(EVERYTHING.get("ClusterRole", "rouse-keda-proxy").findValue("resourceNames"))
        .extracting(JsonNode::asText)
        .containsExactly("shop-tls");
  }

  @Test
  void onlyTheBuiltInAutoscalerMayResizeWorkloads() {
    assertThat(DEFAULT.verbs("rouse-keda-control", "*/scale")).containsExactly("get");
    assertThat(Rendered.with("autoscaler=builtin").verbs("rouse-keda-control", "*/scale"))
        .contains("patch");
  }

  @Test
  void watchingOneNamespaceGrantsRightsInItAlone() {
    Rendered one = Rendered.with("watchNamespace=shop");

    assertThat(one.all("ClusterRole"))
        .extracting(role -> role.at("/metadata/name").asText())
        .doesNotContain("rouse-keda-proxy", "rouse-keda-control");
    assertThat(one.get("Role", "rouse-keda-proxy").at("/metadata/namespace").asText())
        .isEqualTo("shop");
  }

  @Test
  void theCrdsOutliveTheRelease() {
    assertThat(DEFAULT.all("CustomResourceDefinition"))
        .extracting(crd -> crd.at("/metadata/annotations/helm.sh~1resource-policy").asText())
        .containsExactly("keep", "keep");
    assertThat(Rendered.with("crds.install=false").all("CustomResourceDefinition")).isEmpty();
  }

  @Test
  void selfScalingLeavesTheReplicaCountToKeda() {
    assertThat(EVERYTHING.get("Deployment", "rouse-proxy").path("spec").has("replicas")).isFalse();
    assertThat(
            EVERYTHING
                .get("ScaledObject", "rouse-proxy")
                .findValuesAsText("interceptorTargetPendingRequests"))
        .containsExactly("200");
  }

  @Test
  void theNetworkPolicyOpensNoManagementPortToEveryone() {
    assertThat(EVERYTHING.all("NetworkPolicy"))
        .flatMap(
            policy ->
                policy
                    .at("/spec/ingress")
                    .valueStream()
                    .filter(rule -> rule.path("from").isEmpty())
                    .toList())
        .flatMap(rule -> ((JsonNode) rule).findValuesAsText("port"))
        .contains("proxy", "proxy-tls", "webhook")
        .doesNotContain("admin", "grpc", "console", "metrics");
  }

  @ParameterizedTest
  @CsvSource({
    "proxy.replica=3, replica",
    "autoscaler=hpa, autoscaler",
    "scaler.tls.secretName=tls, clusterTriggerAuthentication"
  })
  void refusesValuesThatCannotWork(String value, String named) {
    assertThatThrownBy(() -> Rendered.with(value)).hasMessageContaining(named);
  }
}
