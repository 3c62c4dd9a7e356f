package dev.rouse.text;

import java.util.HexFormat;
import java.util.Objects;

/** Makes other people's text safe for one line of a log or a terminal. */
public final class Printable {
  private static final int MAX_LENGTH = 256;

  private Printable() {}

  /** Escapes whatever could end the line or steer a terminal, and cuts at 256 characters. */
  public static String of(String text) {
    return text.length() <= MAX_LENGTH ? whole(text) : whole(text.substring(0, MAX_LENGTH)) + "...";
  }

  /** As {@link #of}, for a failure's message or, if it has none, its type. */
  public static String reason(Throwable failure) {
    return of(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
  }

  /** As {@link #of}, between double quotes that the text cannot close. */
  public static String quoted(String text) {
    return '"' + of(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** As {@link #of}, for text whose length is already bounded. */
  public static String whole(String text) {
    StringBuilder line = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            line.append(c == '\n' ? "\\n" : "\\u" + HexFormat.of().toHexDigits(c));
        default -> line.append(c);
      }
    }
    return line.toString();
  }
}
