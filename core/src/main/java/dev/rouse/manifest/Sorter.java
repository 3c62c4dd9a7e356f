package dev.rouse.manifest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.text.Printable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells, for each document of a file, whether it is an object that Rouse reads. */
final class Sorter {
  private static final List<String> KINDS = Stream.of(Kind.values()).map(Kind::toString).toList();
  private static final List<String> OWN_GROUPS = List.of("", "apps", "http.keda.sh", "keda.sh");

  private final String file;
  private final List<Manifest> manifests = new ArrayList<>();
  private final List<Problem> problems = new ArrayList<>();
  private int skipped;

  Sorter(String file) {
    this.file = file;
  }

  ManifestFile result() {
    return new ManifestFile(manifests, problems, skipped);
  }

  void add(Yaml.Document document) {
    JsonNode tree = document.tree();
    Origin origin = new Origin(file, document.lines(), 0);
    String kind = tree.path("kind").asText("").strip();
    if (kind.endsWith("List") && tree.path("items").isArray()) {
      items(document).forEach(this::add);
    } else if (kind.isEmpty()) {
      // A folder may hold other YAML and JSON too, such as an app's own settings.
      if (tree.has("apiVersion") || tree.has("spec") || tree.path("metadata").has("name")) {
        refuse(origin, "", "kind", missing("kind", tree));
      }
    } else {
      add(kind, tree, origin);
    }
  }

  private void add(String spelling, JsonNode tree, Origin origin) {
    String group = group(tree.path("apiVersion").asText("").strip());
    Optional<Kind> kind =
        Kind.named(spelling).filter(known -> isOwn(group, known) || !isCommonName(known));
    if (kind.isPresent()) {
      Manifest manifest = Manifest.of(kind.get(), tree, origin);
      if (manifest.key().name().isEmpty()) {
        boolean hasMetadata = tree.has("metadata");
        refuse(
            origin,
            spelling,
            hasMetadata ? "metadata.name" : "metadata",
            hasMetadata ? missing("name", tree.get("metadata")) : missing("metadata", tree));
      } else {
        manifests.add(manifest);
      }
    } else if (group.equals("http.keda.sh") || isMisspelt(spelling, group)) {
      String remedy = Spelling.remedy(spelling, KINDS);
      refuse(origin, "", "kind", Printable.quoted(spelling) + " is not a known kind; " + remedy);
    } else {
      skipped++;
    }
  }

  private static String missing(String name, JsonNode map) {
    return map.propertyStream()
        .map(Map.Entry::getKey)
        .filter(key -> !key.equals(name) && Spelling.distance(key, name) <= 2)
        .findFirst()
        .map(key -> "is missing; is %s meant to be %s?".formatted(Printable.quoted(key), name))
        .orElse("is missing; add it");
  }

  private static boolean isMisspelt(String spelling, String group) {
    String plain = Normalizer.normalize(spelling, Normalizer.Form.NFKC);
    return Stream.of(Kind.values())
        .anyMatch(kind -> isOwn(group, kind) && Spelling.distance(plain, kind.toString()) <= 2);
  }

  private static boolean isOwn(String group, Kind kind) {
    return OWN_GROUPS.contains(group) || group.equals(group(kind.apiVersion()));
  }

  /** Other projects have kinds of these names, such as Knative's Service. */
  private static boolean isCommonName(Kind kind) {
    return !kind.apiVersion().contains("keda.sh");
  }

  private static String group(String apiVersion) {
    return apiVersion.substring(0, Math.max(0, apiVersion.indexOf('/')));
  }

  /** Gives each item of a list the lines of its own fields. */
  private static List<Yaml.Document> items(Yaml.Document list) {
    Map<String, Map<String, Integer>> byItem = new HashMap<>();
    list.lines()
        .forEach(
            (path, line) -> {
              int end = path.indexOf(']') + 1;
              byItem
                  .computeIfAbsent(path.substring(0, end), item -> new HashMap<>())
                  .put(path.substring(Math.min(end + 1, path.length())), line);
            });
    JsonNode items = list.tree().path("items");
    return IntStream.range(0, items.size())
        .mapToObj(
            i ->
                new Yaml.Document(
                    items.get(i), byItem.getOrDefault(Field.item("items", i), Map.of())))
        .toList();
  }

  private void refuse(Origin origin, String object, String field, String message) {
    problems.add(
        new Problem(Problem.Severity.ERROR, file, origin.line(field), object, field, message));
  }
}
