package dev.rouse.manifest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.text.Printable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;

/**
 * Builds JSON trees from the YAML events of one text. Limits are checked on the way, so that a text
 * past them costs no more than one within them.
 */
final class Trees {
  private static final int MAX_DEPTH = 64;

  /** An alias counts as all that it stands for, and a text once more for each 32 characters. */
  private static final int MAX_VALUES = 1_000_000;

  /** Later fields of a huge document are reported without their line. */
  private static final int MAX_LINES = 200_000;

  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,8}");
  private static final Pattern DECIMAL = Pattern.compile("-?(0|[1-9]\\d{0,17})(\\.\\d{1,6})?");

  private final Parser parser;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private final Map<String, Integer> lines = new HashMap<>();
  private int values;
  private int deepest;

  private record Anchored(JsonNode tree, int values, int height) {}

  Trees(Parser parser) {
    this.parser = parser;
  }

  Yaml.Documents documents() {
    List<Yaml.Document> documents = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.StreamEnd)) {
      if (parser.getEvent().is(Event.ID.DocumentStart)) {
        lines.clear();
        anchors.clear();
        JsonNode tree = tree("", line(parser.peekEvent()), 0);
        if (!tree.isNull()) {
          documents.add(new Yaml.Document(tree, Map.copyOf(lines)));
        }
      }
    }
    return new Yaml.Documents(documents, values);
  }

  static void checkValues(int count, int line) {
    if (count > MAX_VALUES) {
      throw new SyntaxException(
          line,
          "holds more than a million values, counting what aliases stand for; split the file");
    }
  }

  private JsonNode tree(String path, int line, int depth) {
    if (lines.size() < MAX_LINES) {
      // Objects of one kind have the same paths, so they share the strings.
      lines.putIfAbsent(path.intern(), line);
    }
    NodeEvent event = (NodeEvent) parser.getEvent();
    if (event instanceof AliasEvent) {
      return alias(event, depth);
    }
    int valuesBefore = values;
    int deepestBefore = deepest;
    deepest = depth;
    charge(event, event instanceof ScalarEvent text ? 1 + text.getValue().length() / 32 : 1, depth);
    JsonNode tree =
        event instanceof ScalarEvent scalar
            ? value(scalar)
            : event.is(Event.ID.MappingStart) ? object(path, depth) : array(path, depth);
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchored(tree, values - valuesBefore, deepest - depth));
    }
    deepest = Math.max(deepest, deepestBefore);
    return tree;
  }

  private JsonNode alias(NodeEvent alias, int depth) {
    Anchored anchored = anchors.get(alias.getAnchor());
    if (anchored == null) {
      throw new SyntaxException(
          line(alias),
          "*%s names no anchor that ends before it in its document; if it is text, put it in quotes"
              .formatted(Printable.of(alias.getAnchor())));
    }
    charge(alias, anchored.values(), depth + anchored.height());
    return anchored.tree();
  }

  private ArrayNode array(String path, int depth) {
    ArrayNode array = JSON.arrayNode();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      array.add(tree(Field.item(path, array.size()), line(parser.peekEvent()), depth + 1));
    }
    parser.getEvent();
    return array;
  }

  private ObjectNode object(String path, int depth) {
    ObjectNode object = JSON.objectNode();
    Set<String> written = new HashSet<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Event event = parser.getEvent();
      if (!(event instanceof ScalarEvent key)) {
        throw new SyntaxException(
            line(event), "a key must be plain text; put a value that starts with {{ in quotes");
      }
      String name = key.getValue().intern();
      if (key.isPlain() && name.contains(Yaml.NO_BREAK_SPACE)) {
        throw Yaml.noBreakSpace(line(key));
      }
      // A path is cut short, or each field under a huge key would copy it.
      JsonNode value = tree(Printable.of(Field.child(path, name)), line(key), depth + 1);
      if (key.isPlain() && name.equals("<<")) {
        merge(object, value, line(key));
      } else if (written.add(name)) {
        object.set(name, value);
      } else {
        throw new SyntaxException(
            line(key),
            Printable.quoted(name) + " appears twice; remove one, or put --- between two objects");
      }
    }
    parser.getEvent();
    return object;
  }

  private static void merge(ObjectNode object, JsonNode value, int line) {
    for (JsonNode defaults : value.isArray() ? value : List.of(value)) {
      if (!defaults.isObject()) {
        throw new SyntaxException(line, "<< merges only maps; name a map's anchor");
      }
      defaults.properties().forEach(field -> object.putIfAbsent(field.getKey(), field.getValue()));
    }
  }

  /** Only what prints back as it was written stops being text: 007, 1e3 and No are kept. */
  private static JsonNode value(ScalarEvent scalar) {
    String text = scalar.getValue();
    if (!scalar.getImplicit().canOmitTagInPlainScalar()) {
      return JSON.textNode(text);
    }
    if (NULLS.contains(text)) {
      return JSON.nullNode();
    }
    if (text.equals("true") || text.equals("false")) {
      return JSON.booleanNode(text.equals("true"));
    }
    if (INTEGER.matcher(text).matches()) {
      return JSON.numberNode(Integer.parseInt(text));
    }
    return DECIMAL.matcher(text).matches() && new BigDecimal(text).toString().equals(text)
        ? new DecimalNode(new BigDecimal(text))
        : JSON.textNode(text);
  }

  private void charge(Event event, int count, int depth) {
    values += count;
    deepest = Math.max(deepest, depth);
    if (depth > MAX_DEPTH) {
      throw new SyntaxException(
          line(event), "is nested more than " + MAX_DEPTH + " deep; flatten it");
    }
    checkValues(values, line(event));
  }

  private static int line(Event event) {
    return event.getStartMark().getLine() + 1;
  }
}
