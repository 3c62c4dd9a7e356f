package dev.rouse.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * What each certificate last held that was usable, so that a bad one keeps no other from renewal.
 */
final class LastGood<T> {
  interface Parser<T> {
    T parse(List<String> texts) throws GeneralSecurityException;
  }

  private record Parsed<T>(List<String> texts, T value) {}

  private final Parser<T> parser;
  private final Map<Path, Parsed<T>> known = new HashMap<>();

  LastGood(Parser<T> parser) {
    this.parser = parser;
  }

  /**
   * Parses what has changed, and forgets the certificates that are not listed.
   *
   * @param certificates each with the files that make it up; none leaves it as it was
   */
  List<T> read(Map<Path, List<Path>> certificates, Consumer<String> problems) {
    known.keySet().retainAll(certificates.keySet());
    certificates.forEach(
        (certificate, files) -> {
          if (!files.isEmpty()) {
            renew(certificate, files, problems);
          }
        });
    return certificates.keySet().stream()
        .map(known::get)
        .filter(Objects::nonNull)
        .map(Parsed::value)
        .toList();
  }

  List<Path> under(Path folder) {
    return known.keySet().stream().filter(file -> file.startsWith(folder)).sorted().toList();
  }

  private void renew(Path certificate, List<Path> files, Consumer<String> problems) {
    List<String> texts = new ArrayList<>();
    try {
      for (Path file : files) {
        texts.add(Files.readString(file, ISO_8859_1));
      }
      Parsed<T> last = known.get(certificate);
      if (last == null || !last.texts().equals(texts)) {
        known.put(certificate, new Parsed<>(texts, parser.parse(texts)));
      }
    } catch (IOException e) {
      problems.accept(
          "The TLS file %s cannot be read. Check its path and its permissions."
              .formatted(files.get(texts.size())));
    } catch (GeneralSecurityException e) {
      problems.accept(
          "The certificate %s cannot be used: %s.".formatted(certificate, e.getMessage()));
    }
  }
}
