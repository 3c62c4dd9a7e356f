package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.wiring.Site.Trait;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The backends of an OpenShift Route. */
final class OpenShiftRoutes {
  private static final String SHARED_PORT =
      "its alternateBackends all share one port; split the traffic behind Rouse instead";

  private OpenShiftRoutes() {}

  /** OpenShift makes Routes of an Ingress, with its wiring and its annotations. */
  static boolean isGenerated(JsonNode route) {
    return route.at("/metadata/ownerReferences").findValuesAsText("kind").contains("Ingress");
  }

  static List<Site> sites(JsonNode route) {
    int alternates = route.at("/spec/alternateBackends").size();
    return Stream.concat(
            Stream.of("/spec/to"),
            IntStream.range(0, alternates).mapToObj(i -> "/spec/alternateBackends/" + i))
        .filter(pointer -> route.at(pointer).has("name"))
        .map(
            pointer ->
                site(route, pointer, alternates > 0 ? Optional.of(SHARED_PORT) : Optional.empty()))
        .toList();
  }

  private static Site site(JsonNode route, String pointer, Optional<String> obstacle) {
    boolean clear = route.at("/spec/tls/termination").asText("edge").equalsIgnoreCase("edge");
    return new Site(
        new Reference(route.at(pointer + "/name").asText(), route.at("/spec/port/targetPort")),
        Metadata.key(route).namespace(),
        List.of(sample(route)),
        Set.of(Trait.TARGET_PORT, clear ? Trait.PLAIN : Trait.TLS),
        obstacle,
        (copy, to) -> {
          copy.withObject(pointer).put("name", to.service());
          to.writePort(copy.withObjectProperty("spec"), "port", "targetPort");
        });
  }

  private static Sample sample(JsonNode route) {
    String host = route.at("/spec/host").asText(route.at("/status/ingress/0/host").asText());
    if (route.at("/spec/wildcardPolicy").asText().equals("Subdomain")) {
      host = host.replaceFirst("^[^.]*", "*");
    }
    return new Sample(host, "/", Map.of())
        .withPath(route.at("/spec/path").asText())
        .withPath(Metadata.annotation(route, "haproxy.router.openshift.io/rewrite-target"));
  }
}
