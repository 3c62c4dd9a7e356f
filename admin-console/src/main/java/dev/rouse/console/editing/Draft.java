package dev.rouse.console.editing;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Scalars;
import dev.rouse.reading.Option;
import dev.rouse.reading.Trigger;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A copy of an object's tree, to change. */
final class Draft {
  private final Kind kind;
  private final ObjectNode tree;

  Draft(Kind kind, JsonNode tree) {
    this.kind = kind;
    this.tree = tree.deepCopy();
  }

  Kind kind() {
    return kind;
  }

  ObjectNode tree() {
    return tree;
  }

  /** Empty if it is not set. */
  String text(JsonPointer field) {
    return tree.at(field).asText("");
  }

  /** A missing value removes the field, and the mappings that only existed for it. */
  void set(JsonPointer field, JsonNode value) {
    String name = field.last().getMatchingProperty();
    if (!value.isMissingNode()) {
      tree.withObject(field.head(), JsonNode.OverwriteMode.ALL, true).set(name, value);
    } else if (tree.at(field.head()) instanceof ObjectNode parent
        && parent.remove(name) != null
        && parent.isEmpty()
        && !field.head().matches()) {
      set(field.head(), value);
    }
  }

  /** Where an option is written now, or else where it belongs. */
  JsonPointer placeOf(Option option) {
    JsonPointer annotation =
        JsonPointer.compile("/metadata/annotations").appendProperty(option.annotation());
    if (kind != Kind.SCALED_OBJECT) {
      return annotation;
    }
    JsonPointer key =
        JsonPointer.compile("/spec/triggers/" + trigger().orElse(0) + "/metadata/" + option.key());
    return option.isAnnotation() && text(key).isBlank() && !text(annotation).isBlank()
        ? annotation
        : key;
  }

  /** The position of the {@code kedify-http} trigger. */
  private OptionalInt trigger() {
    JsonNode triggers = tree.at("/spec/triggers");
    return IntStream.range(0, triggers.size())
        .filter(i -> Trigger.isHttp(triggers.path(i)))
        .findFirst();
  }

  static JsonNode textOrMissing(String text) {
    return text.isEmpty() ? MissingNode.getInstance() : TextNode.valueOf(text);
  }

  /** What is no number stays text, for the manifest's own check to explain. */
  static JsonNode numberOrMissing(String text) {
    return text.matches("-?\\d{1,9}")
        ? JsonNodeFactory.instance.numberNode(Integer.parseInt(text))
        : textOrMissing(text);
  }

  static boolean isOn(String flag) {
    try {
      return Scalars.flag(flag);
    } catch (IllegalArgumentException unsetOrReportedElsewhere) {
      return false;
    }
  }
}
