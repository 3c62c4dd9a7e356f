package dev.rouse.kubernetes.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.Snapshot;
import dev.rouse.endpoints.Services;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.manifest.Problem;
import dev.rouse.manifest.Yaml;
import dev.rouse.settings.Settings;
import dev.rouse.testing.FakeClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The objects of the namespace {@code default}, written as YAML, and what a survey makes of them.
 */
final class Scene {
  static final String SHOP =
      """
      kind: Service
      metadata: {name: shop}
      spec: {ports: [{name: http, port: 80, targetPort: 8080}, {name: admin, port: 81, targetPort: 8081}]}
      """;

  private final List<ObjectNode> objects = new ArrayList<>();

  Scene with(String yaml) {
    objects.add(object(yaml));
    return this;
  }

  /** Adds a ScaledObject whose trigger has this metadata, in flow style. */
  Scene trigger(String name, String metadata) {
    return trigger(name, metadata, "");
  }

  Scene trigger(String name, String metadata, String annotations) {
    return with(
        """
        apiVersion: keda.sh/v1alpha1
        kind: ScaledObject
        metadata: {name: %1$s, annotations: {%3$s}}
        spec:
          scaleTargetRef: {name: %1$s}
          triggers: [{type: kedify-http, metadata: {%2$s}}]
        """
            .formatted(name, metadata, annotations));
  }

  /** Adds one ready proxy with these ports besides the admin port. */
  Scene proxy(String ports) {
    return with(slice("rouse-peers", "10.0.0.1", "{name: admin, port: 9090}, " + ports));
  }

  static String slice(String service, String address, String ports) {
    return """
        kind: EndpointSlice
        metadata: {name: %1$s-x, labels: {kubernetes.io/service-name: %1$s}}
        addressType: IPv4
        endpoints: [{addresses: [%2$s], conditions: {ready: true}, targetRef: {kind: Pod, name: %1$s-0}}]
        ports: [%3$s]
        """
        .formatted(service, address, ports);
  }

  static ObjectNode object(String yaml) {
    ObjectNode object = (ObjectNode) Yaml.parse(yaml);
    object.withObjectProperty("metadata").putIfAbsent("namespace", TextNode.valueOf("default"));
    // As from the API server, with whole numbers as ints.
    return (ObjectNode) JsonText.parse(object.toString());
  }

  static IngressObject read(ObjectNode tree) {
    return IngressObject.read(
        IngressKind.valueOf(tree.path("kind").asText().toUpperCase(Locale.ROOT)), tree);
  }

  View view() {
    Map<String, List<ObjectNode>> slices =
        all("EndpointSlice").collect(Collectors.groupingBy(Slices::service));
    return new View(
        "default",
        Stream.of(IngressKind.values()).flatMap(k -> all(k.toString())).map(Scene::read).toList(),
        all("Service").collect(Collectors.toMap(s -> Metadata.key(s).name(), s -> s)),
        slices,
        Map.of(),
        all("ReferenceGrant").toList(),
        new Proxies(false, slices.getOrDefault("rouse-peers", List.of())));
  }

  Wishes wishes() {
    Catalog catalog =
        new Catalog(new LiveRoutes(new Services(true), Settings.of(Map.of()), new FakeClock()));
    catalog.replaceAll(
        all("ScaledObject").map(o -> Manifest.of(Kind.SCALED_OBJECT, o, Origin.CLUSTER)).toList(),
        List.of(),
        next -> {});
    Snapshot snapshot = catalog.snapshot();
    assertThat(snapshot.problems()).noneMatch(Problem::isError);
    return Wishes.of(snapshot);
  }

  Survey survey() {
    return Survey.of(view(), wishes(), claim -> Optional.empty(), object -> Optional.empty());
  }

  /** For each claimed backend, its protocol or why it is refused. */
  List<String> verdicts() {
    return survey()
        .verdicts()
        .map(verdict -> verdict.isDue() ? verdict.claim().protocol().name() : verdict.detail())
        .toList();
  }

  private Stream<ObjectNode> all(String kind) {
    return objects.stream().filter(object -> object.path("kind").asText().equals(kind));
  }
}
