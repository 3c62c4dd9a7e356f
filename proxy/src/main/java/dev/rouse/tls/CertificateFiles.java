package dev.rouse.tls;

import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.text.Pem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The operator's certificates and authorities, as the settings place them on disk. */
final class CertificateFiles {
  private static final Pattern CERTIFICATE_NAME = Pattern.compile("(.+)\\.(crt|pem)");

  private static final Path USUAL = Path.of(Settings.of(Map.of()).get(TlsSettings.CERT_PATH));

  /** What the files hold. One that has become unusable still counts with what it last held. */
  record Contents(List<Identity> own, List<X509Certificate> trusted) {}

  private final boolean serving;
  private final Path defaultCertificate;
  private final Path defaultKey;
  private final List<String> stores;
  private final List<String> authorityFolders;
  private final LastGood<Identity> identities =
      new LastGood<>(texts -> Identity.of(texts.get(0), texts.get(1)));
  private final LastGood<List<X509Certificate>> authorities =
      new LastGood<>(texts -> Pem.certificates(texts.get(0)));

  CertificateFiles(Settings settings) {
    serving = settings.get(TlsSettings.ENABLED);
    defaultCertificate = Path.of(settings.get(TlsSettings.CERT_PATH));
    defaultKey = Path.of(settings.get(TlsSettings.KEY_PATH));
    stores = settings.get(TlsSettings.CERT_STORE_PATHS);
    authorityFolders = settings.get(TlsSettings.CA_DIRS);
  }

  /** Tells of each file that is unusable, in one line for the operator. */
  Contents read(Consumer<String> problems) {
    Map<Path, List<Path>> pairs = new LinkedHashMap<>();
    if (serving) {
      // Where every certificate comes with a route, there need be no default one.
      if (Files.exists(defaultCertificate) || !defaultCertificate.equals(USUAL)) {
        pairs.put(defaultCertificate, List.of(defaultCertificate, defaultKey));
      }
      for (Path file : certificatesUnder(stores, identities, problems)) {
        Optional<Path> key = keyOf(file);
        if (key.isPresent()) {
          pairs.putIfAbsent(file, List.of(file, key.get()));
        } else if (!file.endsWith("ca.crt") && pairs.putIfAbsent(file, List.of()) == null) {
          problems.accept(
              "The certificate %s has no key. Put it beside it, ending in .key or -key.pem."
                  .formatted(file));
        }
      }
    }
    Map<Path, List<Path>> singles = new TreeMap<>();
    certificatesUnder(authorityFolders, authorities, problems)
        .forEach(file -> singles.put(file, List.of(file)));
    return new Contents(
        identities.read(pairs, problems),
        authorities.read(singles, problems).stream().flatMap(List::stream).toList());
  }

  /** Skips the hidden folders through which Kubernetes swaps a mounted Secret's files. */
  private static List<Path> certificatesUnder(
      List<String> folders, LastGood<?> known, Consumer<String> problems) {
    List<Path> found = new ArrayList<>();
    for (String name : folders) {
      Path folder = Path.of(name);
      try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
        files
            .filter(file -> !("/" + folder.relativize(file)).contains("/.."))
            .filter(file -> CERTIFICATE_NAME.matcher(file.toString()).matches())
            .filter(file -> !file.toString().endsWith("-key.pem") && Files.isRegularFile(file))
            .sorted()
            .forEach(found::add);
      } catch (IOException | UncheckedIOException e) {
        problems.accept("The folder of certificates " + name + " cannot be read.");
        found.addAll(known.under(folder));
      }
    }
    return found;
  }

  private static Optional<Path> keyOf(Path certificate) {
    String stem = CERTIFICATE_NAME.matcher(certificate.toString()).replaceFirst("$1");
    return Stream.of(stem + ".key", stem + "-key.pem")
        .map(Path::of)
        .filter(Files::exists)
        .findFirst();
  }
}
