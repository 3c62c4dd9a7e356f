package dev.rouse.manifest;

import java.util.List;

/**
 * The objects in one YAML or JSON file. Kinds that Rouse does not read are skipped.
 *
 * @param problems what kept the file, or a document in it, from being read at all
 * @param skipped how many objects are of other kinds
 */
public record ManifestFile(List<Manifest> manifests, List<Problem> problems, int skipped) {
  public static final int MAX_BYTES = 16 << 20;

  public ManifestFile {
    manifests = List.copyOf(manifests);
    problems = List.copyOf(problems);
  }

  /** Never throws: whatever is wrong with the bytes is among the problems. */
  public static ManifestFile parse(String name, byte[] bytes) {
    return new ManifestParser().parse(name, bytes);
  }

  /** A file of which nothing could be read. */
  public static ManifestFile unreadable(String name, int line, String message) {
    return new ManifestFile(List.of(), List.of(Problem.inFile(name, line, message)), 0);
  }

  static ManifestFile joined(List<ManifestFile> parts) {
    return new ManifestFile(
        parts.stream().flatMap(part -> part.manifests.stream()).toList(),
        parts.stream().flatMap(part -> part.problems.stream()).toList(),
        parts.stream().mapToInt(ManifestFile::skipped).sum());
  }

  /** The same, standing below that many other lines. */
  ManifestFile below(int lines) {
    return new ManifestFile(
        manifests.stream().map(manifest -> manifest.at(manifest.origin().below(lines))).toList(),
        problems.stream().map(problem -> problem.atLine(lines + problem.line())).toList(),
        skipped);
  }
}
