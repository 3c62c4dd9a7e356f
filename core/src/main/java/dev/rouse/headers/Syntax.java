package dev.rouse.headers;

/** The characters that HTTP allows in each part of a head. */
public final class Syntax {
  private static final boolean[] TOKEN = visibleExcept("\"(),/:;<=>?@[\\]{}");
  private static final boolean[] HOST = visibleExcept("\"#/<>?@\\^`{|}");

  private Syntax() {}

  /** Whether the text may be a method or a header's name. */
  public static boolean isToken(String text) {
    return !text.isEmpty() && consistsOf(TOKEN, text);
  }

  /** Whether the text may be a host with its port. HTTP/1.0 needs none. */
  static boolean isHost(String text) {
    return consistsOf(HOST, text);
  }

  /** Whether the text may be a header's value: bytes, and no control character but the tab. */
  public static boolean isValue(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < ' ' && c != '\t') || c == 0x7f || c > 0xff) {
        return false;
      }
    }
    return true;
  }

  /** Whether every name and value is allowed. A line break would begin a header of its own. */
  public static boolean isWellFormed(Headers fields) {
    for (int line = 0; line < fields.size(); line++) {
      if (!isToken(fields.name(line)) || !isValue(fields.value(line))) {
        return false;
      }
    }
    return true;
  }

  /** Whether the text can stand in a request line without ending its part of it. */
  static boolean isUnbroken(String text) {
    return isValue(text) && text.indexOf(' ') < 0 && text.indexOf('\t') < 0;
  }

  static boolean listHas(String list, String token) {
    int from = 0;
    while (from + token.length() <= list.length()) {
      int comma = list.indexOf(',', from);
      int to = comma < 0 ? list.length() : comma;
      if (list.substring(from, to).trim().equalsIgnoreCase(token)) {
        return true;
      }
      from = to + 1;
    }
    return false;
  }

  private static boolean[] visibleExcept(String forbidden) {
    boolean[] allowed = new boolean[128];
    for (char c = '!'; c <= '~'; c++) {
      allowed[c] = forbidden.indexOf(c) < 0;
    }
    return allowed;
  }

  private static boolean consistsOf(boolean[] allowed, String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= allowed.length || !allowed[c]) {
        return false;
      }
    }
    return true;
  }
}
