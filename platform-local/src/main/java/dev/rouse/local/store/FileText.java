package dev.rouse.local.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.manifest.Yaml;
import dev.rouse.store.ManifestText;
import dev.rouse.store.Stored;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The text of one file, in which one object is changed and every other byte stays. */
record FileText(String name, String text) {
  /** At the start of a line these always part documents, even within a block of text. */
  private static final Pattern MARKER =
      Pattern.compile("(?md)^(\\uFEFF|(---|\\.\\.\\.)([ \\t]*(#.*|\\r)?(\\n|\\z)|[ \\t]))");

  /** Comments that a blank line sets apart from the first object are about the whole file. */
  private static final Pattern HEADING = Pattern.compile("(?d)(#.*\\n)++\\r?\\n");

  /**
   * The document that holds an object.
   *
   * @param item the object's place in a List; -1 if it is the document
   */
  private record Place(int start, int end, JsonNode document, int item) {
    JsonNode object() {
      return item < 0 ? document : document.path("items").path(item);
    }
  }

  Optional<Stored> read(Manifest.Id id) {
    return find(id)
        .map(
            place ->
                new Stored(
                    Manifest.of(id.kind(), place.object(), new Origin(name, Map.of(), 0)),
                    isVerbatim(place)
                        ? source(place).replace("\r\n", "\n")
                        : ManifestText.write(place.object())));
  }

  /** With the object replaced, or added at the end. */
  FileText with(Manifest.Id id, String yaml) {
    Optional<Place> found = find(id);
    if (found.isEmpty()) {
      String separator = text.isBlank() ? "" : (text.endsWith("\n") ? "" : "\n") + "---\n";
      return new FileText(name, text + lines(separator + body(yaml)));
    }
    Place place = found.get();
    if (isVerbatim(place)) {
      return splice(place.start(), place.end(), lines(body(yaml)));
    }
    JsonNode wanted = Yaml.parse(yaml);
    if (place.item() >= 0) {
      ObjectNode list = place.document().deepCopy();
      list.withArray("items").set(place.item(), wanted);
      wanted = list;
    }
    return splice(place.start(), place.end(), ManifestText.edit(source(place), wanted));
  }

  FileText without(Manifest.Id id) {
    Place place = find(id).orElseThrow();
    if (place.item() >= 0) {
      ObjectNode list = place.document().deepCopy();
      list.withArray("items").remove(place.item());
      return splice(place.start(), place.end(), ManifestText.edit(source(place), list));
    }
    Matcher after = MARKER.matcher(text).region(place.end(), text.length());
    if (after.lookingAt()) {
      Matcher heading = HEADING.matcher(source(place));
      int from = place.start() == 0 && heading.lookingAt() ? heading.end() : place.start();
      return splice(from, after.group().contains("#") ? place.end() : after.end(), "");
    }
    return new FileText(name, text.substring(0, place.start()).replaceFirst("---\\s*\\z", ""));
  }

  /** A file that loses an object and does not end its last line is taken for half written. */
  FileText ended() {
    return text.endsWith("\n") ? this : new FileText(name, text + lines("\n"));
  }

  private Optional<Place> find(Manifest.Id id) {
    Matcher marker = MARKER.matcher(text);
    int start = 0;
    while (true) {
      boolean more = marker.find();
      Optional<Place> place = place(id, start, more ? marker.start() : text.length());
      if (place.isPresent() || !more) {
        return place;
      }
      start = marker.end();
    }
  }

  private Optional<Place> place(Manifest.Id id, int start, int end) {
    String source = text.substring(start, end);
    // Spares parsing nearly all of a file with thousands of documents.
    if (!mentions(source, id.key().name())) {
      return Optional.empty();
    }
    JsonNode document;
    try {
      document = Yaml.parse(source);
    } catch (IllegalArgumentException reportedByTheCatalog) {
      return Optional.empty();
    }
    int items = document.path("kind").asText().endsWith("List") ? document.path("items").size() : 0;
    return IntStream.range(-1, items)
        .mapToObj(item -> new Place(start, end, document, item))
        .filter(place -> place.object().path("kind").asText().strip().equals(id.kind().toString()))
        .filter(place -> Manifest.of(id.kind(), place.object(), Origin.CLUSTER).id().equals(id))
        .findFirst();
  }

  /** Whether the name stands by itself somewhere: app-1 is not in app-12. */
  private static boolean mentions(String source, String name) {
    for (int at = source.indexOf(name); at >= 0; at = source.indexOf(name, at + 1)) {
      if (!isPartOfName(source, at - 1) && !isPartOfName(source, at + name.length())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isPartOfName(String source, int at) {
    return at >= 0
        && at < source.length()
        && (Character.isLetterOrDigit(source.charAt(at)) || source.charAt(at) == '-');
  }

  /** JSON, and an item of a list, are shown as YAML of their own and saved value by value. */
  private boolean isVerbatim(Place place) {
    return place.item() < 0 && !ManifestText.isJson(source(place));
  }

  private String source(Place place) {
    return text.substring(place.start(), place.end());
  }

  private static String body(String yaml) {
    String bare = MARKER.matcher(yaml).replaceAll("");
    return bare.endsWith("\n") ? bare : bare + "\n";
  }

  private String lines(String yaml) {
    String unix = yaml.replace("\r\n", "\n");
    return text.contains("\r\n") ? unix.replace("\n", "\r\n") : unix;
  }

  private FileText splice(int from, int to, String replacement) {
    return new FileText(name, text.substring(0, from) + replacement + text.substring(to));
  }
}
