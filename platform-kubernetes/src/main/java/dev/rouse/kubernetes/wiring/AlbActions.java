package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.wiring.Site.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The backends that an Ingress for an AWS load balancer names in annotations. */
final class AlbActions {
  static final String PREFIX = "alb.ingress.kubernetes.io/";

  /** As a port's name, makes the Service's name that of an action. */
  static final String USE_ANNOTATION = "use-annotation";

  private AlbActions() {}

  static List<Site> sites(
      JsonNode ingress, String action, List<Sample> samples, Set<Trait> traits) {
    String annotation = PREFIX + "actions." + action;
    JsonNode json = JsonText.parse(Metadata.annotation(ingress, annotation));
    String groups = pointer(json, pointer(json, "", "forwardConfig"), "targetGroups");
    List<Site> sites = new ArrayList<>();
    for (int g = 0; g < json.at(groups).size(); g++) {
      String name = pointer(json, groups + "/" + g, "serviceName");
      String port = pointer(json, groups + "/" + g, "servicePort");
      if (json.at(name).isTextual() && (json.at(port).isTextual() || json.at(port).isInt())) {
        sites.add(
            new Site(
                new Reference(json.at(name).asText(), json.at(port)),
                Metadata.key(ingress).namespace(),
                samples,
                traits,
                Optional.empty(),
                (copy, to) -> {
                  String text = Metadata.annotation(copy, annotation);
                  text = JsonText.replace(text, name, TextNode.valueOf(to.service()));
                  text = JsonText.replace(text, port, to.port());
                  copy.withObject("/metadata/annotations").put(annotation, text);
                }));
      }
    }
    return sites;
  }

  /** The hosts and paths of an action's conditions are alternatives to those of its rule. */
  static List<Sample> samples(JsonNode ingress, String action, String host, String path) {
    JsonNode conditions =
        JsonText.parse(Metadata.annotation(ingress, PREFIX + "conditions." + action));
    List<String> paths = alternatives(path, conditions, "pathPatternConfig").toList();
    return Sample.forHosts(alternatives(host, conditions, "hostHeaderConfig")).stream()
        .flatMap(
            sample -> paths.isEmpty() ? Stream.of(sample) : paths.stream().map(sample::withPath))
        .toList();
  }

  /** These annotations go by the backend's name, so renaming it would drop them. */
  static Optional<String> obstacle(JsonNode ingress, String service) {
    return Stream.of("conditions.", "transforms.")
        .map(kind -> PREFIX + kind + service)
        .filter(annotation -> !Metadata.annotation(ingress, annotation).isEmpty())
        .map(annotation -> annotation + " would no longer apply; name the Service in an action")
        .findFirst();
  }

  static boolean mayUseNodePorts(JsonNode ingress) {
    boolean alb =
        ingress.at("/spec/ingressClassName").asText().equals("alb")
            || ingress
                .at("/metadata/annotations")
                .propertyStream()
                .anyMatch(annotation -> annotation.getKey().startsWith(PREFIX));
    return alb && !Metadata.annotation(ingress, PREFIX + "target-type").equals("ip");
  }

  private static Stream<String> alternatives(String own, JsonNode conditions, String config) {
    Stream<String> listed =
        conditions
            .valueStream()
            .flatMap(one -> one.at(pointer(one, pointer(one, "", config), "values")).valueStream())
            .map(JsonNode::asText);
    return Stream.concat(Stream.of(own), listed).filter(text -> !text.isEmpty());
  }

  /** The controller reads a field's name in any letter case. */
  private static String pointer(JsonNode json, String parent, String field) {
    return parent
        + "/"
        + json.at(parent)
            .propertyStream()
            .map(Map.Entry::getKey)
            .filter(field::equalsIgnoreCase)
            .findFirst()
            .orElse(field);
  }
}
