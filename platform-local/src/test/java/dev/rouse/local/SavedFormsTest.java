package dev.rouse.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.autoscaling.Policies;
import dev.rouse.catalog.Snapshot;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.reading.ServiceSpec;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A whole app, typed or printed in other ways, is routed, scaled and run as the clean one is. */
class SavedFormsTest {
  private static final String CLEAN =
      """
      apiVersion: keda.sh/v1alpha1
      kind: ScaledObject
      metadata:
        name: web
      spec:
        scaleTargetRef: {name: web}
        maxReplicaCount: 5
        triggers:
          - type: kedify-http
            metadata:
              hosts: a.test,b.test
              service: web
              port: '8080'
              maintenancePageEnabled: 'true'
      ---
      apiVersion: v1
      kind: Service
      metadata:
        name: web
      spec:
        selector: {app: web}
        ports: [{port: 8080}]
      ---
      apiVersion: apps/v1
      kind: Deployment
      metadata:
        name: web
      spec:
        selector: {matchLabels: {app: web}}
        template:
          metadata: {labels: {app: web}}
          spec:
            containers: [{name: web, command: [serve]}]
      """;

  private static final String CLUSTERS_METADATA =
      """
      metadata:
        annotations:
          kubectl.kubernetes.io/last-applied-configuration: |
            {"apiVersion":"v1","metadata":{"annotations":{},"name":"web"}}
        creationTimestamp: null
        generation: 2
        managedFields:
        - {manager: kubectl, operation: Update, fieldsV1: {f:spec: {.: {}}}}
        namespace: default
        resourceVersion: "4711"
        uid: 0b1f6e0c-6c0e-4d55-9d53-1e0f4c1b7a11
      """;

  static Stream<Arguments> forms() {
    return Stream.of(
        Arguments.of("no quotes", CLEAN.replace("'", "")),
        Arguments.of("quoted numbers", CLEAN.replaceAll(": (\\d+)", ": \"$1\"")),
        Arguments.of("True", CLEAN.replace("'true'", "True")),
        Arguments.of("spaces in a list", CLEAN.replace("a.test,b.test", "' a.test , b.test, '")),
        Arguments.of("spaces at line ends", CLEAN.replace("\n", "  \r\n")),
        Arguments.of("a comment on every line", CLEAN.replace("\n", " # примечание\n")),
        Arguments.of(
            "anchors",
            CLEAN
                .replace("matchLabels: {", "matchLabels: &pods {")
                .replace("labels: {app: web}", "labels: *pods")),
        Arguments.of("kubectl get -o yaml", asKubectlPrintsIt()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void givesTheSameAppWithoutAProblem(String form, String text) {
    Snapshot clean = read(CLEAN);
    Snapshot other = read(text);

    assertThat(text).isNotEqualTo(CLEAN);
    assertThat(other.problems()).isEmpty();
    assertThat(other.served()).hasSize(1).isEqualTo(clean.served());
    assertThat(other.all(Policies.READER)).hasSize(1).isEqualTo(clean.all(Policies.READER));
    assertThat(other.all(ServiceSpec.READER)).hasSize(1).isEqualTo(clean.all(ServiceSpec.READER));
    assertThat(other.all(Deployment.READER)).hasSize(1).isEqualTo(clean.all(Deployment.READER));
  }

  /** One List, with what the API server adds to each object. */
  private static String asKubectlPrintsIt() {
    String filledIn =
        CLEAN
            .replace("\nmetadata:\n", "\n" + CLUSTERS_METADATA)
            .replace(
                "[{port: 8080}]",
                "[{port: 8080, protocol: TCP, targetPort: 8080}]\n  sessionAffinity: None\n  type: ClusterIP")
            .replace(
                "  template:",
                "  progressDeadlineSeconds: 600\n  strategy: {type: RollingUpdate}\n  template:")
            .replace("[serve]}]", "[serve], resources: {}}]\n      dnsPolicy: ClusterFirst");
    return Stream.of(filledIn.split("---\n"))
        .map(object -> "-" + (object + "status: {conditions: []}").indent(2).substring(1))
        .collect(
            Collectors.joining(
                "",
                "apiVersion: v1\nitems:\n",
                "kind: List\nmetadata:\n  resourceVersion: \"\"\n"));
  }

  private static Snapshot read(String text) {
    ManifestFile file = ManifestFile.parse("app.yaml", text.getBytes(UTF_8));
    return LocalReaders.check(file.manifests(), file.problems());
  }
}
