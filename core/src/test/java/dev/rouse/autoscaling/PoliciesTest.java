package dev.rouse.autoscaling;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.Snapshot;
import dev.rouse.fleet.TestFleet;
import dev.rouse.manifest.Field;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.Origin;
import dev.rouse.manifest.Yaml;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoliciesTest {
  private static final String ROUTE = TestFleet.route("shop", "concurrency: {targetValue: 1}", "");
  private static final String HTTP = "{type: external-push, metadata: {interceptorRoute: shop}}";
  private static final String HSO =
      """
      ---
      apiVersion: http.keda.sh/v1alpha1
      kind: HTTPScaledObject
      metadata: {name: shop, %s}
      spec: {scaleTargetRef: {name: shop, service: shop, port: 80}}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          minReplicaCount: 5, maxReplicaCount: 2 | spec.minReplicaCount | above the maximum
          idleReplicaCount: 0                    | spec.idleReplicaCount | not below minReplicaCount
          cooldownPeriod: 5m                     | spec.cooldownPeriod | 5m
          coolDownPeriod: 5                      | spec.coolDownPeriod | cooldownPeriod
          advanced: {horizontalPodAutoscalerConfig: {behavior: {scaleUp: {selectPolicy: Most}}}} | selectPolicy | Max
          advanced: {horizontalPodAutoscalerConfig: {behavior: {scaleUp: {policies: [{type: Pods, value: 1}]}}}} | periodSeconds | missing
          """)
  void aBadFieldIsAnErrorThatNamesIt(String spec, String field, String words) {
    assertThat(read(ROUTE + scaledObject("name: shop", spec, HTTP)).problems())
        .singleElement()
        .matches(p -> p.isError() && p.field().endsWith(field) && p.message().contains(words));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {type: cron, metadata: {timezone: Mars, start: 0 8 * * *, end: 0 9 * * *, desiredReplicas: 1}} | true | not a time zone
          {type: cron, metadata: {timezone: UTC, start: 0 25 * * *, end: 0 9 * * *, desiredReplicas: 1}} | true | not a cron expression
          {type: cron, metadata: {timezone: UTC, start: 0 9 * * *, end: 0 9 * * *, desiredReplicas: 1}} | true | same as start
          {type: cpu, metricType: Value, metadata: {value: 1}}      | true  | Utilization or AverageValue
          {type: memory, metadata: {value: 1GB}}                    | true  | not a quantity
          {type: kafka, metadata: {}}                               | false | needs KEDA
          {type: external-push, metadata: {interceptorRoute: shpo}} | false | no route default/shpo
          """)
  void aBadTriggerIsReported(String trigger, boolean error, String words) {
    assertThat(read(ROUTE + scaledObject("name: shop", "", trigger)).problems())
        .singleElement()
        .matches(problem -> problem.isError() == error && problem.message().contains(words));
  }

  @Test
  void aGeneratedScaledObjectYieldsToItsOwnerInSilence() {
    String owned = "name: shop, ownerReferences: [{kind: HTTPScaledObject, name: shop}]";
    Snapshot snapshot = read(HSO.formatted("") + scaledObject(owned, "", HTTP));
    assertThat(snapshot.problems()).isEmpty();
    assertThat(inForce(snapshot)).containsExactly(Kind.HTTP_SCALED_OBJECT);
  }

  @Test
  void someonesOwnScaledObjectWinsWithAWarningUnlessItWasHandedOver() {
    String own = scaledObject("name: mine", "", HTTP);
    String skip = "annotations: {httpscaledobject.keda.sh/skip-scaledobject-creation: 'true'}";
    assertThat(inForce(read(HSO.formatted("") + own))).containsExactly(Kind.SCALED_OBJECT);
    assertThat(read(HSO.formatted("") + own).problems())
        .singleElement()
        .matches(problem -> problem.message().startsWith("ScaledObject default/mine scales"));
    assertThat(read(HSO.formatted(skip) + own).problems()).isEmpty();
  }

  @Test
  void onAClusterATriggerThatOnlyKedaCanReadIsNoError() {
    String cron =
        "{type: cron, metadata: {timezone: Local, start: '@daily', end: 0 9 * * *, desiredReplicas: 1}}";
    JsonNode tree = Yaml.parse(scaledObject("name: shop", "", HTTP + ", " + cron));
    Field root = Field.of(Manifest.of(Kind.SCALED_OBJECT, tree, Origin.CLUSTER));

    ScalingPolicy policy = Policies.READER.read(root).orElseThrow();

    assertThat(root.problems()).isEmpty();
    assertThat(policy.signals())
        .last()
        .isInstanceOf(Signal.NeedsKeda.class)
        .asString()
        .contains("not a time zone");
  }

  private static List<Kind> inForce(Snapshot snapshot) {
    return Policies.inForce(snapshot.all(Policies.READER), (loser, winner) -> {}).stream()
        .map(policy -> policy.source().kind())
        .toList();
  }

  private static String scaledObject(String metadata, String spec, String trigger) {
    return """
        ---
        apiVersion: keda.sh/v1alpha1
        kind: ScaledObject
        metadata: {%s}
        spec: {scaleTargetRef: {name: shop}, triggers: [%s], %s}
        """
        .formatted(metadata, trigger, spec);
  }

  private static Snapshot read(String yaml) {
    Catalog catalog = new TestFleet().start("control").catalog;
    ManifestFile file = ManifestFile.parse("test.yaml", yaml.getBytes(UTF_8));
    catalog.replaceAll(file.manifests(), file.problems(), next -> {});
    return catalog.snapshot();
  }
}
