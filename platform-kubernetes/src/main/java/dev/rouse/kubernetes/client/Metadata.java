package dev.rouse.kubernetes.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.route.ObjectKey;

/** Reads what every object has. */
public final class Metadata {
  private Metadata() {}

  /** The namespace is empty for a kind that has none. */
  public static ObjectKey key(JsonNode object) {
    JsonNode metadata = object.path("metadata");
    return new ObjectKey(metadata.path("namespace").asText(), metadata.path("name").asText());
  }

  public static String version(JsonNode object) {
    return object.path("metadata").path("resourceVersion").asText();
  }

  public static String uid(JsonNode object) {
    return object.path("metadata").path("uid").asText();
  }

  /** Empty if it is not set. */
  public static String label(JsonNode object, String name) {
    return object.path("metadata").path("labels").path(name).asText();
  }

  /** Empty if it is not set. */
  public static String annotation(JsonNode object, String name) {
    return object.path("metadata").path("annotations").path(name).asText();
  }

  public static boolean hasFinalizer(JsonNode object, String name) {
    return object
        .at("/metadata/finalizers")
        .valueStream()
        .map(JsonNode::asText)
        .anyMatch(name::equals);
  }

  /** Whether only finalizers keep the object alive. */
  public static boolean isDeleting(JsonNode object) {
    return object.path("metadata").hasNonNull("deletionTimestamp");
  }

  /** Whether two versions of an object are the same to everyone but their controller. */
  public static boolean differOnlyInStatus(JsonNode one, JsonNode other) {
    return withoutStatus(one).equals(withoutStatus(other));
  }

  private static JsonNode withoutStatus(JsonNode object) {
    ObjectNode copy = object.deepCopy();
    copy.withObjectProperty("metadata").remove("resourceVersion");
    return copy.without("status");
  }

  /** How an Event or an owner reference names the object. */
  public static ObjectNode reference(JsonNode object) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("apiVersion", object.path("apiVersion").asText())
        .put("kind", object.path("kind").asText())
        .put("name", key(object).name())
        .put("uid", uid(object));
  }
}
