package dev.rouse.kubernetes.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** JSON merge patches, in which null removes a field. */
public final class MergePatch {
  private MergePatch() {}

  /** A patch that the API server refuses once the object has changed. */
  public static ObjectNode conditionalOn(JsonNode object) {
    ObjectNode patch = JsonNodeFactory.instance.objectNode();
    patch.putObject("metadata").put("resourceVersion", Metadata.version(object));
    return patch;
  }

  /** Conditional, since it has to give the whole list. */
  public static ObjectNode withoutFinalizer(JsonNode object, String name) {
    ObjectNode patch = conditionalOn(object);
    ArrayNode others = patch.withArray("/metadata/finalizers");
    object
        .at("/metadata/finalizers")
        .valueStream()
        .filter(finalizer -> !finalizer.asText().equals(name))
        .forEach(others::add);
    return patch;
  }

  public static boolean changes(JsonNode patch, JsonNode target) {
    if (patch.isObject()) {
      return patch
          .propertyStream()
          .anyMatch(field -> changes(field.getValue(), target.path(field.getKey())));
    }
    return patch.isNull() ? !target.isMissingNode() : !patch.equals(target);
  }

  /** What the patch makes of nothing. */
  public static ObjectNode withoutRemovals(ObjectNode patch) {
    ObjectNode object = patch.objectNode();
    patch.forEachEntry(
        (name, value) -> {
          if (!value.isNull()) {
            object.set(name, value instanceof ObjectNode inner ? withoutRemovals(inner) : value);
          }
        });
    return object;
  }
}
