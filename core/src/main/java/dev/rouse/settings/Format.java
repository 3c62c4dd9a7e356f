package dev.rouse.settings;

import dev.rouse.manifest.Scalars;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Durations;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * How a setting's text becomes a value.
 *
 * @param expected completes the remedy "Use ..."
 * @param parser throws {@link IllegalArgumentException} for text that does not fit
 */
record Format<T>(String expected, Function<String, T> parser) {
  static final Format<String> TEXT = new Format<>("any text", text -> text);
  static final Format<Boolean> FLAG = new Format<>("true or false", Format::flag);
  static final Format<Integer> PORT = integer("a port from 1 to 65535", 1, 65_535);
  static final Format<Integer> COUNT = integer("a whole number, 0 or more", 0, Integer.MAX_VALUE);
  static final Format<Integer> POSITIVE_COUNT =
      integer("a whole number, 1 or more", 1, Integer.MAX_VALUE);
  static final Format<Duration> DURATION =
      new Format<>("a duration such as 500ms, 30s or 1m30s", Durations::parse)
          .where(duration -> !duration.isNegative());
  static final Format<Duration> PERIOD =
      new Format<>("a duration above zero, such as 500ms or 2s", Durations::parse)
          .where(duration -> duration.compareTo(Duration.ZERO) > 0);
  static final Format<ObjectKey> OBJECT_KEY =
      new Format<>("a namespace and a name, such as keda/rouse-pages", text -> text.split("/", -1))
          .where(parts -> parts.length == 2 && !parts[0].isEmpty() && !parts[1].isEmpty())
          .map(parts -> new ObjectKey(parts[0], parts[1]));
  static final Format<URI> URL =
      new Format<>("an http or https URL", URI::create)
          .where(uri -> uri.getHost() != null && String.valueOf(uri.getScheme()).matches("https?"));
  static final Format<List<String>> LIST = TEXT.list();

  static Format<Integer> integer(String expected, int min, int max) {
    return new Format<Integer>(expected, Integer::valueOf).where(n -> n >= min && n <= max);
  }

  static Format<String> oneOf(String... words) {
    return new Format<>(String.join(" or ", words), text -> text.toLowerCase(Locale.ROOT))
        .where(List.of(words)::contains);
  }

  static <E extends Enum<E>> Format<E> oneOf(Class<E> type) {
    String words =
        Arrays.stream(type.getEnumConstants())
            .map(constant -> constant.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(" or "));
    return new Format<>(words, text -> Enum.valueOf(type, text.toUpperCase(Locale.ROOT)));
  }

  Format<T> where(Predicate<T> allowed) {
    return map(
        value -> {
          if (!allowed.test(value)) {
            throw new IllegalArgumentException("not " + expected);
          }
          return value;
        });
  }

  <R> Format<R> map(Function<T, R> conversion) {
    return new Format<>(expected, parser.andThen(conversion));
  }

  Format<Optional<T>> optional() {
    return new Format<>(
        expected, text -> text.isEmpty() ? Optional.empty() : Optional.of(parser.apply(text)));
  }

  Format<List<T>> list() {
    return new Format<>(
        "a comma-separated list of " + expected,
        text -> Scalars.commaList(text).stream().map(parser).toList());
  }

  Format<Set<T>> nonEmptySet() {
    return list().where(items -> !items.isEmpty()).map(Set::copyOf);
  }

  /** The spellings that Go accepts, so that the add-on's values carry over. */
  private static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "t", "1" -> true;
      case "false", "f", "0" -> false;
      default -> throw new IllegalArgumentException("not true or false");
    };
  }
}
