package dev.rouse.headers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Header lines in their order and letter case. One character stands for one byte on the wire. */
public final class Headers {
  public static final String CONNECTION = "Connection";
  public static final String CONTENT_LENGTH = "Content-Length";
  public static final String HOST = "Host";
  public static final String TRANSFER_ENCODING = "Transfer-Encoding";
  public static final String UPGRADE = "Upgrade";

  private static final int USUAL_LINES = 12;

  /** Names at the even places, each followed by its value. */
  private String[] lines = new String[2 * USUAL_LINES];

  private int size;

  public int size() {
    return size;
  }

  public String name(int line) {
    return lines[2 * line];
  }

  public String value(int line) {
    return lines[2 * line + 1];
  }

  /** Appends a line. */
  public void add(String name, String value) {
    if (2 * size == lines.length) {
      lines = Arrays.copyOf(lines, 2 * lines.length);
    }
    lines[2 * size] = name;
    lines[2 * size + 1] = value;
    size++;
  }

  /** The characters of all names and values. */
  public long textLength() {
    long length = 0;
    for (int at = 0; at < 2 * size; at++) {
      length += lines[at].length();
    }
    return length;
  }

  /** Puts a line before all others. */
  public void addFirst(String name, String value) {
    add(name, value);
    System.arraycopy(lines, 0, lines, 2, 2 * (size - 1));
    lines[0] = name;
    lines[1] = value;
  }

  /** Replaces every line of that name with one. */
  public void set(String name, String value) {
    remove(name);
    add(name, value);
  }

  public void remove(String name) {
    int kept = 0;
    for (int line = 0; line < size; line++) {
      if (!isNamed(line, name)) {
        System.arraycopy(lines, 2 * line, lines, 2 * kept++, 2);
      }
    }
    size = kept;
  }

  public @Nullable String first(String name) {
    for (int line = 0; line < size; line++) {
      if (isNamed(line, name)) {
        return value(line);
      }
    }
    return null;
  }

  /** One value for each line of that name. */
  public List<String> all(String name) {
    List<String> values = new ArrayList<>(0);
    for (int line = 0; line < size; line++) {
      if (isNamed(line, name)) {
        values.add(value(line));
      }
    }
    return values;
  }

  /** All lines of that name as one comma-separated list. */
  public @Nullable String joined(String name) {
    String list = null;
    for (int line = 0; line < size; line++) {
      if (isNamed(line, name)) {
        list = list == null ? value(line) : list + ", " + value(line);
      }
    }
    return list;
  }

  /** Whether the list under that name has the token, in any letter case. */
  public boolean hasToken(String name, String token) {
    String list = joined(name);
    return list != null && Syntax.listHas(list, token);
  }

  private boolean isNamed(int line, String name) {
    String own = name(line);
    return own.length() == name.length() && (own.equals(name) || own.equalsIgnoreCase(name));
  }
}
