package dev.rouse.manifest;

import java.util.Map;

/**
 * Where a manifest came from.
 *
 * @param file empty on a cluster
 * @param lines the line of each field by its path, and of the object under the empty path
 * @param linesAbove to be added to each of those
 */
public record Origin(String file, Map<String, Integer> lines, int linesAbove) {
  public static final Origin CLUSTER = new Origin("", Map.of(), 0);

  public Origin {
    lines = Map.copyOf(lines);
  }

  public boolean isFile() {
    return !file.isEmpty();
  }

  /** The line of a field, else of the nearest one around it; 0 if there are no lines. */
  public int line(String field) {
    String path = field;
    while (!path.isEmpty() && !lines.containsKey(path)) {
      path = path.substring(0, Math.max(0, Math.max(path.lastIndexOf('.'), path.lastIndexOf('['))));
    }
    return linesAbove + lines.getOrDefault(path, 0);
  }

  Origin below(int more) {
    return new Origin(file, lines, linesAbove + more);
  }
}
