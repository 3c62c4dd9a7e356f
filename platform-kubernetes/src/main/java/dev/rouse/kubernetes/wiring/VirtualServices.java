package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.kubernetes.client.Metadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The HTTP destinations of an Istio VirtualService. */
final class VirtualServices {
  /** A short name, or a full one in any cluster domain. Istio takes other hosts literally. */
  private static final Pattern SERVICE_HOST = Pattern.compile("([^.]+)(\\.([^.]+)\\.svc\\..+|)");

  private static final String SUBSET =
      "its subset would be lost; give that version a Service of its own";

  private VirtualServices() {}

  static List<Site> sites(JsonNode object) {
    List<Site> sites = new ArrayList<>();
    JsonNode rules = object.at("/spec/http");
    for (int r = 0; r < rules.size(); r++) {
      JsonNode rule = rules.path(r);
      for (int d = 0; d < rule.path("route").size(); d++) {
        JsonNode entry = rule.path("route").path(d);
        String pointer = "/spec/http/" + r + "/route/" + d + "/destination";
        JsonNode destination = object.at(pointer);
        Matcher host = SERVICE_HOST.matcher(destination.path("host").asText());
        if (host.matches()) {
          String suffix = host.group(2);
          sites.add(
              new Site(
                  new Reference(host.group(1), destination.at("/port/number")),
                  suffix.isEmpty() ? Metadata.key(object).namespace() : host.group(3),
                  samples(object, rule).map(sample -> withHeadersSet(sample, entry)).toList(),
                  Set.of(),
                  destination.has("subset") ? Optional.of(SUBSET) : Optional.empty(),
                  (copy, to) ->
                      to.writePort(
                          copy.withObject(pointer).put("host", to.service() + suffix),
                          "port",
                          "number")));
        }
      }
    }
    return sites;
  }

  private static Stream<Sample> samples(JsonNode object, JsonNode rule) {
    JsonNode matches = rule.path("match");
    JsonNode rewrite = rule.path("rewrite");
    return Sample.forHosts(object.at("/spec/hosts").valueStream().map(JsonNode::asText)).stream()
        .flatMap(
            sample ->
                matches.isEmpty()
                    ? Stream.of(sample)
                    : matches.valueStream().map(match -> matching(sample, match)))
        .map(sample -> sample.withHost(rewrite.path("authority").asText()))
        .map(sample -> sample.withPath(rewrite.path("uri").asText()))
        .map(sample -> sample.withPath(rewrite.at("/uriRegexRewrite/rewrite").asText()))
        .map(sample -> withHeadersSet(sample, rule));
  }

  private static Sample matching(Sample any, JsonNode match) {
    Sample sample = any.withHost(match.at("/authority/exact").asText());
    for (JsonNode exactOrPrefixOrRegex : match.path("uri")) {
      sample = sample.withPath(exactOrPrefixOrRegex.asText());
    }
    for (Map.Entry<String, JsonNode> header : match.path("headers").properties()) {
      if (header.getValue().has("exact")) {
        sample = sample.withHeader(header.getKey(), header.getValue().path("exact").asText());
      }
    }
    return sample;
  }

  private static Sample withHeadersSet(Sample before, JsonNode holder) {
    Sample sample = before;
    for (String operation : List.of("set", "add")) {
      for (var header : holder.at("/headers/request/" + operation).properties()) {
        sample = sample.withHeader(header.getKey(), header.getValue().asText());
      }
    }
    return sample;
  }
}
