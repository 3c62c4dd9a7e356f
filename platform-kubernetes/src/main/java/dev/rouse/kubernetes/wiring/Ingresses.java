package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.wiring.Site.Trait;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The backends of an Ingress. */
final class Ingresses {
  private static final String NGINX = "nginx.ingress.kubernetes.io/";

  private final JsonNode ingress;
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private final List<Site> sites = new ArrayList<>();
  private final Map<String, List<Sample>> byAction = new LinkedHashMap<>();

  private Ingresses(JsonNode ingress) {
    this.ingress = ingress;
    for (String controller : List.of(NGINX, AlbActions.PREFIX)) {
      String protocol = Metadata.annotation(ingress, controller + "backend-protocol");
      if (protocol.equalsIgnoreCase("HTTPS") || protocol.equalsIgnoreCase("GRPCS")) {
        traits.add(Trait.TLS);
      } else if (protocol.equalsIgnoreCase("GRPC")) {
        traits.add(Trait.HTTP2);
      }
    }
    if (AlbActions.mayUseNodePorts(ingress)) {
      traits.add(Trait.NODE_PORT);
    }
  }

  static List<Site> sites(JsonNode ingress) {
    return new Ingresses(ingress).read();
  }

  private List<Site> read() {
    add("/spec/defaultBackend/service", "", "");
    JsonNode rules = ingress.at("/spec/rules");
    for (int r = 0; r < rules.size(); r++) {
      JsonNode paths = rules.path(r).at("/http/paths");
      for (int p = 0; p < paths.size(); p++) {
        add(
            "/spec/rules/" + r + "/http/paths/" + p + "/backend/service",
            rules.path(r).path("host").asText(),
            paths.path(p).path("path").asText());
      }
    }
    byAction.forEach(
        (action, samples) -> sites.addAll(AlbActions.sites(ingress, action, samples, traits)));
    return sites;
  }

  private void add(String pointer, String host, String path) {
    JsonNode service = ingress.at(pointer);
    String name = service.path("name").asText();
    JsonNode port = service.at(service.path("port").has("name") ? "/port/name" : "/port/number");
    if (port.asText().equals(AlbActions.USE_ANNOTATION)) {
      byAction
          .computeIfAbsent(name, action -> new ArrayList<>())
          .addAll(AlbActions.samples(ingress, name, host, path));
    } else if (!name.isEmpty()) {
      Sample sample =
          new Sample(host, "/", Map.of())
              .withPath(path)
              .withPath(Metadata.annotation(ingress, NGINX + "rewrite-target"))
              .withHost(Metadata.annotation(ingress, NGINX + "upstream-vhost"));
      sites.add(
          new Site(
              new Reference(name, port),
              Metadata.key(ingress).namespace(),
              List.of(sample),
              traits,
              AlbActions.obstacle(ingress, name),
              (copy, to) -> write(copy.withObject(pointer), to)));
    }
  }

  private static void write(ObjectNode service, Reference to) {
    service.put("name", to.service());
    to.writePort(service, "port", to.port().isNumber() ? "number" : "name");
  }
}
