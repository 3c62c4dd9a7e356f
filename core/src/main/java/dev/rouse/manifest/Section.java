package dev.rouse.manifest;

import java.util.ArrayList;
import java.util.List;

/**
 * The text from one {@code ---} of a file to the next, which parses without the rest.
 *
 * @param linesAbove how many lines of the file come before it
 */
record Section(int linesAbove, String text) {
  private static final int MAX_SECTIONS = 100_000;
  private static final String MARKER = "---";

  /** At the start of a line the marker always parts documents, even within a block of text. */
  static List<Section> of(String file) {
    List<Section> sections = new ArrayList<>();
    int start = 0;
    int linesAbove = 0;
    boolean directive = false;
    for (int at = 0, line = 0; at < file.length(); at = nextLine(file, at), line++) {
      boolean marker = isMarker(file, at);
      if (marker && at > start && !directive) {
        sections.add(new Section(linesAbove, file.substring(start, at)));
        start = at;
        linesAbove = line;
      }
      if (sections.size() == MAX_SECTIONS) {
        throw new SyntaxException(
            line + 1, "holds more than " + MAX_SECTIONS + " documents; split the file");
      }
      // A line like %YAML 1.2 belongs with the marker after it.
      directive = !marker && (directive || file.charAt(at) == '%');
    }
    sections.add(new Section(linesAbove, file.substring(start)));
    return sections;
  }

  private static boolean isMarker(String file, int at) {
    int end = at + MARKER.length();
    return file.startsWith(MARKER, at)
        && (end == file.length() || " \t\n".indexOf(file.charAt(end)) >= 0);
  }

  private static int nextLine(String file, int at) {
    int end = file.indexOf('\n', at);
    return end < 0 ? file.length() : end + 1;
  }
}
