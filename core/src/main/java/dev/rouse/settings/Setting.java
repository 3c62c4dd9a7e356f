package dev.rouse.settings;

import dev.rouse.text.Printable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One setting: its names, its default and how its text is read. */
public final class Setting<T> {
  private final String name;
  private final List<Spelling<T>> spellings;
  private final Function<Settings, String> fallback;
  private final Format<T> format;

  /** A name to look under; a value that reads as {@code ignored} counts as not set. */
  private record Spelling<T>(String name, Optional<T> ignored) {}

  private Setting(
      String name,
      List<Spelling<T>> spellings,
      Function<Settings, String> fallback,
      Format<T> format) {
    this.name = name;
    this.spellings = List.copyOf(spellings);
    this.fallback = fallback;
    this.format = format;
  }

  static <T> Setting<T> of(String name, Format<T> format, String fallback) {
    return derived(name, format, settings -> fallback);
  }

  static <T> Setting<Optional<T>> optional(String name, Format<T> format) {
    return of(name, format.optional(), "");
  }

  /** A setting whose default depends on others. */
  static <T> Setting<T> derived(
      String name, Format<T> format, Function<Settings, String> fallback) {
    return new Setting<>(name, List.of(new Spelling<T>(name, Optional.empty())), fallback, format);
  }

  /** Adds an older name, read when the present one is not set. */
  Setting<T> formerly(String alias) {
    return with(spellings.size(), new Spelling<>(alias, Optional.empty()));
  }

  /** Adds an older name that wins when it is above zero, as in the add-on. */
  static Setting<Duration> overridable(String name, String fallback, String olderName) {
    return of(name, Format.DURATION, fallback)
        .with(0, new Spelling<>(olderName, Optional.of(Duration.ZERO)));
  }

  private Setting<T> with(int rank, Spelling<T> spelling) {
    List<Spelling<T>> more = new ArrayList<>(spellings);
    more.add(rank, spelling);
    return new Setting<>(name, more, fallback, format);
  }

  public String name() {
    return name;
  }

  /** Every name that is read, the strongest first. */
  List<String> names() {
    return spellings.stream().map(Spelling::name).toList();
  }

  String fallback(Settings settings) {
    return fallback.apply(settings);
  }

  T read(Settings settings) {
    for (Spelling<T> spelling : spellings) {
      Optional<T> value = settings.text(spelling.name()).map(text -> parse(spelling.name(), text));
      if (value.isPresent() && !value.equals(spelling.ignored())) {
        return value.get();
      }
    }
    return parse(name, fallback(settings));
  }

  private T parse(String givenName, String text) {
    try {
      return format.parser().apply(text);
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new InvalidSettingException(
          "%s cannot be \"%s\". Use %s."
              .formatted(givenName, Printable.of(text), format.expected()));
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
