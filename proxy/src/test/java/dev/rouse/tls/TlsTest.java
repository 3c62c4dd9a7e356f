package dev.rouse.tls;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.endpoints.Services;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "KEDA_HTTP_TLS_CIPHER_SUITES, TLS_RSA_WITH_RC4_128_SHA, cannot have",
    "KEDA_HTTP_TLS_CURVE_PREFERENCES, P-192, X25519",
    "KEDA_HTTP_TLS_CURVE_PREFERENCES, CurveP384, -Djdk.tls.namedGroups=secp384r1",
    "KEDA_HTTP_TLS_MAX_VERSION, 1.2, is above"
  })
  void anUnusableSettingStopsTheStartAndIsNamed(String name, String value, String remedy) {
    assertThatThrownBy(() -> start(Map.of(name, value, "KEDA_HTTP_TLS_MIN_VERSION", "1.3")))
        .hasMessageContaining(name)
        .hasMessageContaining(remedy);
  }

  @Test
  void aMissingOrUnusableCertificateStopsTheStartAndIsNamed() throws IOException {
    String file = folder.resolve("tls.crt").toString();
    Map<String, String> settings =
        Map.of(
            "KEDA_HTTP_PROXY_TLS_ENABLED", "true",
            "KEDA_HTTP_PROXY_TLS_CERT_PATH", file,
            "KEDA_HTTP_PROXY_TLS_KEY_PATH", file);
    assertThatThrownBy(() -> start(settings)).hasMessageContaining(file + " cannot be read");

    Files.writeString(Path.of(file), "not PEM");
    assertThatThrownBy(() -> start(settings)).hasMessageContaining(file + " cannot be used");
  }

  @Test
  void aStoresCertificateNeedsAKeyUnlessItIsAnAuthorityOrHidden() throws IOException {
    Map<String, String> settings =
        Map.of(
            "KEDA_HTTP_PROXY_TLS_ENABLED",
            "true",
            "KEDA_HTTP_PROXY_TLS_CERT_STORE_PATHS",
            folder.toString());
    Files.writeString(folder.resolve("ca.crt"), "");
    Files.writeString(Files.createDirectory(folder.resolve("..data")).resolve("tls.crt"), "");
    assertThatCode(() -> start(settings)).doesNotThrowAnyException();

    Files.writeString(folder.resolve("shop.pem"), "");
    assertThatThrownBy(() -> start(settings)).hasMessageContaining("shop.pem has no key");
  }

  private static void start(Map<String, String> values) throws IOException {
    Settings settings = Settings.of(values);
    new Tls(settings, new LiveRoutes(new Services(true), settings, Clock.systemUTC())).close();
  }
}
