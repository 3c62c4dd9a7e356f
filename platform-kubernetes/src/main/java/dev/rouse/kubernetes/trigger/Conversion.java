package dev.rouse.kubernetes.trigger;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rouse.reading.Trigger;
import dev.rouse.settings.ClusterSettings;
import dev.rouse.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Turns a {@code kedify-http} trigger into {@code external-push} in place, and back. The trigger
 * itself lists what was added to it, which also tells it from one that its owner wrote that way.
 */
final class Conversion {
  private static final String TRIGGERS = "/spec/triggers";
  private static final String ADDRESS = "scalerAddress";
  private static final String AUTHENTICATION = "authenticationRef";

  private final String scalerAddress;
  private final Optional<String> authentication;

  Conversion(Settings settings) {
    scalerAddress = ClusterSettings.scalerAddress(settings);
    authentication = settings.get(ClusterSettings.SCALER_AUTHENTICATION);
  }

  /** A JSON Patch, empty if there is nothing to do. It also brings an earlier one up to date. */
  ArrayNode convert(JsonNode scaledObject) {
    return patch(scaledObject, trigger -> converted(restored(trigger)));
  }

  /** A JSON Patch that gives the triggers as their owner wrote them. */
  static ArrayNode restore(JsonNode scaledObject) {
    return patch(scaledObject, Conversion::restored);
  }

  /** Makes a patch fail if the object has changed, since it goes by positions. */
  static ArrayNode guarded(ArrayNode patch, JsonNode scaledObject) {
    return patch.add(
        replacement("/metadata/resourceVersion", scaledObject.at("/metadata/resourceVersion")));
  }

  private ObjectNode converted(ObjectNode trigger) {
    if (!trigger.path("type").asText().equals(Trigger.TYPE)) {
      return trigger;
    }
    ObjectNode metadata = trigger.put("type", "external-push").withObjectProperty("metadata");
    List<String> added = new ArrayList<>();
    if (metadata.putIfAbsent(Trigger.MARKER, TextNode.valueOf(Trigger.TYPE)) == null) {
      added.add(Trigger.MARKER);
    }
    if (metadata.putIfAbsent(ADDRESS, TextNode.valueOf(scalerAddress)) == null) {
      added.add(ADDRESS);
    }
    if (authentication.isPresent() && !trigger.has(AUTHENTICATION)) {
      trigger
          .putObject(AUTHENTICATION)
          .put("kind", "ClusterTriggerAuthentication")
          .put("name", authentication.get());
      added.add(AUTHENTICATION);
    }
    metadata.put(Trigger.ADDED, String.join(",", added));
    return trigger;
  }

  private static ObjectNode restored(ObjectNode trigger) {
    if (Trigger.isHttp(trigger) && trigger.path("metadata").has(Trigger.ADDED)) {
      ObjectNode metadata = trigger.put("type", Trigger.TYPE).withObjectProperty("metadata");
      for (String added : metadata.remove(Trigger.ADDED).asText().split(",", -1)) {
        (added.equals(AUTHENTICATION) ? trigger : metadata).remove(added);
      }
    }
    return trigger;
  }

  private static ArrayNode patch(JsonNode scaledObject, UnaryOperator<ObjectNode> change) {
    ArrayNode patch = JsonNodeFactory.instance.arrayNode();
    JsonNode triggers = scaledObject.at(TRIGGERS);
    for (int i = 0; i < triggers.size(); i++) {
      // Admission comes before validation, so a trigger may have any shape.
      if (triggers.path(i) instanceof ObjectNode trigger && trigger.path("metadata").isObject()) {
        ObjectNode changed = change.apply(trigger.deepCopy());
        if (!changed.equals(trigger)) {
          patch.add(replacement(TRIGGERS + "/" + i, changed));
        }
      }
    }
    return patch;
  }

  private static ObjectNode replacement(String path, JsonNode value) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("op", "replace")
        .put("path", path)
        .set("value", value);
  }
}
