package dev.rouse.cluster.controlplane;

import com.fasterxml.jackson.databind.JsonNode;

/** A pod as it was scheduled, and the address it was given. */
public record Pod(JsonNode manifest, String address) {
  String namespace() {
    return manifest.at("/metadata/namespace").asText();
  }

  public String name() {
    return manifest.at("/metadata/name").asText();
  }

  JsonNode container() {
    return manifest.at("/spec/containers/0");
  }

  /** Whether it runs Rouse in the proxy role alone. */
  boolean isProxy() {
    return container()
        .path("env")
        .valueStream()
        .filter(variable -> variable.path("name").asText().equals("ROUSE_ROLES"))
        .anyMatch(variable -> variable.path("value").asText().equals("proxy"));
  }

  /** The API path of an object in this pod's namespace. */
  String pathOf(String plural, String name) {
    return "/api/v1/namespaces/%s/%s/%s".formatted(namespace(), plural, name);
  }

  String path() {
    return pathOf("pods", name());
  }
}
