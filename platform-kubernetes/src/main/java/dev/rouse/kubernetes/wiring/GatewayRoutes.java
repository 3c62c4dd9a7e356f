package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.wiring.Site.Trait;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The backends of an HTTPRoute or a GRPCRoute. */
final class GatewayRoutes {
  private GatewayRoutes() {}

  static List<Site> sites(JsonNode route, boolean grpc) {
    String home = Metadata.key(route).namespace();
    List<Site> sites = new ArrayList<>();
    JsonNode rules = route.at("/spec/rules");
    for (int r = 0; r < rules.size(); r++) {
      JsonNode rule = rules.path(r);
      for (int b = 0; b < rule.path("backendRefs").size(); b++) {
        String pointer = "/spec/rules/" + r + "/backendRefs/" + b;
        JsonNode backend = route.at(pointer);
        if (isService(backend)) {
          String namespace = backend.path("namespace").asText(home);
          sites.add(
              new Site(
                  new Reference(backend.path("name").asText(), backend.path("port")),
                  namespace,
                  samples(route, rule).map(s -> filtered(filtered(s, rule), backend)).toList(),
                  traits(grpc, !namespace.equals(home)),
                  Optional.empty(),
                  (copy, to) ->
                      copy.withObject(pointer).put("name", to.service()).set("port", to.port())));
        }
      }
    }
    return sites;
  }

  /** Whether a ReferenceGrant lets the route name that Service of the grant's namespace. */
  static boolean isGranted(JsonNode grant, JsonNode route, String service) {
    boolean from =
        grant
            .at("/spec/from")
            .valueStream()
            .anyMatch(
                who ->
                    who.path("group").asText().equals("gateway.networking.k8s.io")
                        && who.path("kind").equals(route.path("kind"))
                        && who.path("namespace").equals(route.at("/metadata/namespace")));
    return from
        && grant
            .at("/spec/to")
            .valueStream()
            .anyMatch(to -> namesService(to) && to.path("name").asText(service).equals(service));
  }

  private static boolean isService(JsonNode backend) {
    return namesService(backend) && backend.path("port").isInt();
  }

  private static boolean namesService(JsonNode reference) {
    return reference.path("group").asText().isEmpty()
        && reference.path("kind").asText("Service").equals("Service");
  }

  private static Set<Trait> traits(boolean grpc, boolean elsewhere) {
    Set<Trait> traits = grpc ? EnumSet.of(Trait.HTTP2) : EnumSet.noneOf(Trait.class);
    if (elsewhere) {
      traits.add(Trait.GRANT);
    }
    return traits;
  }

  private static Stream<Sample> samples(JsonNode route, JsonNode rule) {
    JsonNode matches = rule.path("matches");
    return Sample.forHosts(route.at("/spec/hostnames").valueStream().map(JsonNode::asText)).stream()
        .flatMap(
            sample ->
                matches.isEmpty()
                    ? Stream.of(sample)
                    : matches.valueStream().map(match -> matching(sample, match)));
  }

  private static Sample matching(Sample any, JsonNode match) {
    Sample sample = any.withPath(match.at("/path/value").asText());
    JsonNode method = match.path("method");
    if (method.has("service") && isExact(method)) {
      sample =
          sample.withPath(
              "/" + method.path("service").asText() + "/" + method.path("method").asText());
    }
    return withHeaders(sample, match.path("headers"));
  }

  private static Sample filtered(Sample before, JsonNode holder) {
    Sample sample = before;
    for (JsonNode filter : holder.path("filters")) {
      JsonNode rewrite = filter.path("urlRewrite");
      JsonNode prefix = rewrite.at("/path/replacePrefixMatch");
      sample =
          sample
              .withHost(rewrite.path("hostname").asText())
              .withPath(rewrite.at("/path/replaceFullPath").asText())
              .withPath(prefix.isTextual() ? prefix.asText() + "/" : "");
      sample = withHeaders(sample, filter.at("/requestHeaderModifier/set"));
      sample = withHeaders(sample, filter.at("/requestHeaderModifier/add"));
    }
    return sample;
  }

  private static Sample withHeaders(Sample before, JsonNode headers) {
    Sample sample = before;
    for (JsonNode header : headers) {
      if (isExact(header)) {
        sample = sample.withHeader(header.path("name").asText(), header.path("value").asText());
      }
    }
    return sample;
  }

  private static boolean isExact(JsonNode match) {
    return match.path("type").asText("Exact").equals("Exact");
  }
}
