package dev.rouse.kubernetes.client;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.manifest.Kind;
import dev.rouse.route.ObjectKey;
import java.util.ArrayList;
import java.util.List;

/** A kind of object, as the API server addresses it. */
public record Resource(String apiVersion, String kind, String plural) {
  public static final Resource SERVICE = of(Kind.SERVICE);
  public static final Resource CONFIG_MAP = of(Kind.CONFIG_MAP);

  public static final Resource ENDPOINT_SLICE = of(Kind.ENDPOINT_SLICE);
  public static final Resource HTTP_SCALED_OBJECT = of(Kind.HTTP_SCALED_OBJECT);

  public static final Resource SCALED_OBJECT = of(Kind.SCALED_OBJECT);

  public static Resource of(Kind kind) {
    return new Resource(kind.apiVersion(), kind.toString(), kind.plural());
  }

  /** The API group of an {@code apiVersion}; empty for the core group. */
  public static String group(String apiVersion) {
    return apiVersion.substring(0, Math.max(0, apiVersion.indexOf('/')));
  }

  /** A new object with nothing but its type and name. */
  public ObjectNode newObject(ObjectKey key) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    object.put("apiVersion", apiVersion).put("kind", kind);
    ObjectNode metadata = object.putObject("metadata").put("name", key.name());
    if (!key.namespace().isEmpty()) {
      metadata.put("namespace", key.namespace());
    }
    return object;
  }

  /** An empty namespace stands for all of them, or for a kind that has none. */
  List<String> path(String namespace, String... below) {
    List<String> path = root(apiVersion);
    if (!namespace.isEmpty()) {
      path.addAll(List.of("namespaces", namespace));
    }
    path.add(plural);
    path.addAll(List.of(below));
    return path;
  }

  static List<String> root(String apiVersion) {
    List<String> path = new ArrayList<>(List.of(apiVersion.contains("/") ? "apis" : "api"));
    path.addAll(List.of(apiVersion.split("/", 2)));
    return path;
  }
}
