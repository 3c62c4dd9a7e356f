package dev.rouse.manifest;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Parses files, and of a file that it has loaded before only the documents whose text has changed:
 * an edit to one route among thousands costs little more than that route. Safe for any thread.
 */
@Singleton
public final class ManifestParser {
  /** By the file's name, then by the section's text. The inner maps never change. */
  private final Map<String, Map<String, Parsed>> loaded = new ConcurrentHashMap<>();

  /** What a section holds, with lines counted from its own first. */
  private record Parsed(ManifestFile contents, int values) {}

  @Inject
  public ManifestParser() {}

  /** Never throws: whatever is wrong with the bytes is among the problems. */
  public ManifestFile parse(String name, byte[] bytes) {
    return read(name, bytes, sections -> {});
  }

  /** The same, and remembers this version of the file until the next or until {@link #forget}. */
  public ManifestFile load(String name, byte[] bytes) {
    return read(name, bytes, sections -> loaded.put(name, sections));
  }

  public void forget(String name) {
    loaded.remove(name);
  }

  private ManifestFile read(String name, byte[] bytes, Consumer<Map<String, Parsed>> keep) {
    if (bytes.length > ManifestFile.MAX_BYTES) {
      return ManifestFile.unreadable(
          name, 0, "is larger than " + (ManifestFile.MAX_BYTES >> 20) + " MiB; split it");
    }
    Map<String, Parsed> known = loaded.getOrDefault(name, Map.of());
    Map<String, Parsed> sections = new HashMap<>();
    List<ManifestFile> parts = new ArrayList<>();
    int values = 0;
    try {
      for (Section section : Section.of(Encoding.decode(bytes))) {
        Parsed parsed = known.get(section.text());
        parsed = parsed != null ? parsed : sort(name, section);
        values += parsed.values();
        Trees.checkValues(values, section.linesAbove() + 1);
        sections.put(section.text(), parsed);
        parts.add(parsed.contents().below(section.linesAbove()));
      }
    } catch (SyntaxException e) {
      return ManifestFile.unreadable(name, e.line(), String.valueOf(e.getMessage()));
    }
    keep.accept(sections);
    return ManifestFile.joined(parts);
  }

  private static Parsed sort(String name, Section section) {
    try {
      Yaml.Documents documents = Yaml.documents(section.text());
      Sorter sorter = new Sorter(name);
      documents.all().forEach(sorter::add);
      return new Parsed(sorter.result(), documents.values());
    } catch (SyntaxException e) {
      throw new SyntaxException(
          e.line() == 0 ? 0 : section.linesAbove() + e.line(), String.valueOf(e.getMessage()));
    }
  }
}
