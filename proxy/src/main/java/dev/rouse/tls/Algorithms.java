package dev.rouse.tls;

import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.text.Printable;
import io.netty.handler.ssl.OpenSsl;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/** The versions, cipher suites and curves that the settings allow. */
final class Algorithms {
  /** Java 17 takes its curves only from this property, once, for the whole JVM. */
  private static final String CURVES = "jdk.tls.namedGroups";

  private final String[] versions;
  private final List<String> suites;

  Algorithms(Settings settings) {
    String min = settings.get(TlsSettings.MIN_VERSION);
    String max = settings.get(TlsSettings.MAX_VERSION);
    if (min.compareTo(max) > 0) {
      throw new StartException(
          "%s is above %s. Lower it.".formatted(TlsSettings.MIN_VERSION, TlsSettings.MAX_VERSION));
    }
    versions = Stream.of(max, min).distinct().map(number -> "TLSv" + number).toArray(String[]::new);
    suites = settings.get(TlsSettings.CIPHER_SUITES);
    suites.forEach(Algorithms::check);
    String curves = String.join(",", settings.get(TlsSettings.CURVE_PREFERENCES));
    if (!curves.isEmpty() && !curves.equals(System.getProperty(CURVES))) {
      throw new StartException(
          "%s needs the JVM's option -D%s=%s. Add it."
              .formatted(TlsSettings.CURVE_PREFERENCES, CURVES, curves));
    }
  }

  String[] versions() {
    return versions.clone();
  }

  boolean areAllInBoringSsl() {
    return suites.stream().filter(Algorithms::isForTls12).allMatch(OpenSsl::isCipherSuiteAvailable);
  }

  /** In order of preference. */
  List<String> suites(boolean forBoringSsl) {
    return javaSuites().stream()
        .filter(suite -> !suite.endsWith("_SCSV") && allows(suite))
        .filter(
            suite -> !forBoringSsl || !isForTls12(suite) || OpenSsl.isCipherSuiteAvailable(suite))
        .toList();
  }

  /** Fails for a suite that this Java does not have, or holds to be broken. */
  private static void check(String suite) {
    if (!javaSuites().contains(suite)) {
      throw new StartException(
          "%s cannot have %s. Use IANA names of secure suites, such as %s."
              .formatted(
                  TlsSettings.CIPHER_SUITES,
                  Printable.quoted(suite),
                  "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256"));
    }
  }

  /** From a context of our own, since the default one may be the server's, with other rules. */
  private static List<String> javaSuites() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(new KeyManager[0], new TrustManager[0], null);
      return List.of(context.getDefaultSSLParameters().getCipherSuites());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no TLS", e);
    }
  }

  private static boolean isForTls12(String suite) {
    return suite.contains("_WITH_");
  }

  /** As in Go, the list does not govern TLS 1.3, whose suites name no key exchange. */
  private boolean allows(String suite) {
    if (!isForTls12(suite)) {
      return true;
    }
    return suites.isEmpty() ? suite.startsWith("TLS_ECDHE_") : suites.contains(suite);
  }
}
