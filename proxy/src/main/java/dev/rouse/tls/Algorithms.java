package dev.rouse.tls;

import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.text.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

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
    String curves = String.join(",", settings.get(TlsSettings.CURVE_PREFERENCES));
    if (!curves.isEmpty() && !curves.equals(System.getProperty(CURVES))) {
      throw new StartException(
          "%s needs the JVM's option -D%s=%s. Add it."
              .formatted(TlsSettings.CURVE_PREFERENCES, CURVES, curves));
    }
  }

  /** Fails for a suite that this Java does not have, or holds to be broken. */
  void check(SSLContext context) {
    List<String> known = List.of(context.getDefaultSSLParameters().getCipherSuites());
    for (String suite : suites) {
      if (!known.contains(suite)) {
        throw new StartException(
            "%s cannot have %s. Use IANA names of secure suites, such as %s."
                .formatted(
                    TlsSettings.CIPHER_SUITES,
                    Printable.quoted(suite),
                    "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256"));
      }
    }
  }

  void applyTo(SSLParameters parameters) {
    parameters.setProtocols(versions);
    parameters.setCipherSuites(
        Arrays.stream(parameters.getCipherSuites()).filter(this::allows).toArray(String[]::new));
  }

  /** As in Go, the list does not govern TLS 1.3, whose suites name no key exchange. */
  private boolean allows(String suite) {
    if (!suite.contains("_WITH_")) {
      return true;
    }
    return suites.isEmpty() ? suite.startsWith("TLS_ECDHE_") : suites.contains(suite);
  }
}
