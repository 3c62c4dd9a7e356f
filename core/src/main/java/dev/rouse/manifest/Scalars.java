package dev.rouse.manifest;

import dev.rouse.text.Printable;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Single values as people type them. Each parser throws with the cause and the remedy. */
public final class Scalars {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,18}(\\.\\d{0,18})?|\\.\\d{1,18})");

  private Scalars() {}

  public static BigDecimal decimal(String text) {
    if (!NUMBER.matcher(text.strip()).matches()) {
      throw new IllegalArgumentException(
          Printable.quoted(text) + " is not a number; write digits, like 10 or 0.5");
    }
    BigDecimal number = new BigDecimal(text.strip()).stripTrailingZeros();
    return number.scale() < 0 ? number.setScale(0) : number;
  }

  static int integer(String text, int min, int max) {
    if (NUMBER.matcher(text.strip()).matches()) {
      BigDecimal number = decimal(text);
      if (number.scale() == 0 && number.longValue() >= min && number.longValue() <= max) {
        return number.intValue();
      }
    }
    String range = max == Integer.MAX_VALUE ? ", %d or more" : " from %d to %d";
    throw new IllegalArgumentException(
        Printable.quoted(text) + " is not allowed; use a whole number" + range.formatted(min, max));
  }

  /** Takes the spellings of YAML 1.1, as kubectl does, and those of Go. */
  public static boolean flag(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "on", "1" -> true;
      case "false", "f", "no", "n", "off", "0" -> false;
      default ->
          throw new IllegalArgumentException(
              Printable.quoted(text) + " is not allowed; use true or false");
    };
  }

  /** The choice that the text spells, in any letter case. */
  public static String oneOf(String text, List<String> choices) {
    return choices.stream()
        .filter(text.strip()::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "%s is not allowed; use %s"
                        .formatted(Printable.quoted(text), Spelling.alternatives(choices))));
  }

  /** The items of a comma-separated list, without the spaces around them. */
  public static List<String> commaList(String text) {
    return Arrays.stream(text.replace('\u00A0', ' ').split(","))
        .map(String::strip)
        .filter(s -> !s.isEmpty())
        .toList();
  }

  /** A time with its zone. A space may stand for the T, and an offset may lack its colon. */
  public static OffsetDateTime time(String text) {
    try {
      return OffsetDateTime.parse(
          text.strip().replaceFirst(" ", "T").replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"));
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          Printable.quoted(text)
              + " is not a time; write it with a zone, like 2030-01-31T22:00:00Z",
          e);
    }
  }
}
