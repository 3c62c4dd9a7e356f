package dev.rouse.catalog;

import dev.rouse.manifest.Field;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.manifest.Reader;
import dev.rouse.reading.Envelope;
import dev.rouse.reading.Routes;
import dev.rouse.text.Printable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one object.
 *
 * @param manifest the newest version
 * @param problems those of the newest version
 * @param values what each reader made of the last version without errors
 * @param isRoute whether either of those versions spells a route
 */
record Reading(
    Manifest manifest, List<Problem> problems, Map<Reader<?>, Object> values, boolean isRoute) {
  private static final Logger LOG = Logger.getLogger(Reading.class.getName());

  static Reading of(Manifest manifest, List<Reader<?>> readers, @Nullable Reading before) {
    if (before != null && before.manifest.at(manifest.origin()).equals(manifest)) {
      return before.movedTo(manifest);
    }
    Field root = Field.of(manifest);
    Map<Reader<?>, Object> values = new HashMap<>();
    try {
      Envelope.check(root);
      for (Reader<?> reader : readers) {
        if (reader.reads(manifest.kind())) {
          reader.read(root).ifPresent(value -> values.put(reader, value));
        }
      }
    } catch (RuntimeException e) {
      // One object must never cost the others their routes.
      LOG.log(Level.WARNING, "Failed to read " + Printable.of(manifest.toString()), e);
      root.error("could not be read (%s); report this as a bug".formatted(e));
    }
    Map<Reader<?>, Object> good =
        !root.hasErrors() ? Map.copyOf(values) : before == null ? Map.of() : before.values;
    boolean isRoute = Routes.isSpeltBy(manifest) || good.containsKey(Routes.READER);
    return new Reading(manifest, root.problems(), good, isRoute);
  }

  /** A line that is added to a file moves every object below it, and changes none of them. */
  private Reading movedTo(Manifest moved) {
    List<Problem> there =
        problems.stream()
            .map(p -> Problem.of(p.severity(), moved, p.field(), p.message()))
            .toList();
    return new Reading(moved, there, values, isRoute);
  }

  @SuppressWarnings("unchecked") // Each value is stored under the reader that made it.
  <T> @Nullable T value(Reader<T> reader) {
    return (T) values.get(reader);
  }
}
