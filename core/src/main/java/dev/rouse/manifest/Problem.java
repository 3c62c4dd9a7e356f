package dev.rouse.manifest;

import dev.rouse.text.Printable;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Something wrong with a manifest. A part that does not apply is empty, or 0.
 *
 * @param field a path such as {@code spec.rules[0].hosts}
 * @param message the cause and, after a semicolon, the remedy
 */
public record Problem(
    Severity severity, String file, int line, String object, String field, String message) {
  /** As a reader of the files meets them. */
  public static final Comparator<Problem> ORDER =
      Comparator.comparing(Problem::file)
          .thenComparingInt(Problem::line)
          .thenComparing(Problem::object)
          .thenComparing(Problem::field);

  /** An error keeps the object's newest version out of service; a warning does not. */
  public enum Severity {
    ERROR,
    WARNING
  }

  public static Problem error(Manifest manifest, String field, String message) {
    return of(Severity.ERROR, manifest, field, message);
  }

  public static Problem warning(Manifest manifest, String field, String message) {
    return of(Severity.WARNING, manifest, field, message);
  }

  /** An error that belongs to no one object. */
  public static Problem inFile(String file, int line, String message) {
    return new Problem(Severity.ERROR, file, line, "", "", message);
  }

  /** A problem with one field of the object. */
  public static Problem of(Severity severity, Manifest manifest, String field, String message) {
    Origin origin = manifest.origin();
    return new Problem(
        severity, origin.file(), origin.line(field), manifest.toString(), field, message);
  }

  public Problem atLine(int other) {
    return new Problem(severity, file, other, object, field, message);
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }

  /** One printable line: {@code shop.yaml:12: error: Service shop/cart: spec.ports: ...}. */
  @Override
  public String toString() {
    return Stream.of(
            Printable.of(file) + (line > 0 ? ":" + line : ""),
            isError() ? "error" : "warning",
            Printable.of(object),
            Printable.of(field),
            Printable.whole(message))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(": "));
  }
}
