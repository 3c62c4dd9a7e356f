package dev.rouse.console.editing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.manifest.Yaml;
import dev.rouse.route.ObjectKey;
import dev.rouse.store.ManifestText;
import java.util.Map;
import java.util.stream.Stream;

/** The texts of the ConfigMaps that hold pages. */
final class ConfigMaps {
  private ConfigMaps() {}

  static String empty(ObjectKey key) {
    return ManifestText.write(named(key));
  }

  /** The keys that differ between two versions, with null for one that has gone. */
  static String patch(ObjectKey key, String before, String after) {
    JsonNode old = Yaml.parse(before).path("data");
    JsonNode next = Yaml.parse(after).path("data");
    ObjectNode patch = named(key);
    ObjectNode data = patch.putObject("data");
    Stream.concat(old.propertyStream(), next.propertyStream())
        .map(Map.Entry::getKey)
        .filter(name -> !old.path(name).equals(next.path(name)))
        .forEach(name -> data.set(name, next.get(name)));
    return "# Only the keys that change. Keep the others, and remove one that is null here.\n"
        + ManifestText.write(patch);
  }

  private static ObjectNode named(ObjectKey key) {
    ObjectNode object =
        JsonNodeFactory.instance.objectNode().put("apiVersion", "v1").put("kind", "ConfigMap");
    object.putObject("metadata").put("name", key.name()).put("namespace", key.namespace());
    return object;
  }
}
