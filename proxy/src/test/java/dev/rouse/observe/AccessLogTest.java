package dev.rouse.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AccessLogTest {
  @Test
  void theAddOnsLineStaysOneLineWhateverTheClientSends() {
    assertThat(AccessFormat.PLAINTEXT.line(access("/a%0Ab%20c", "x\" \"y\\")))
        .isEqualTo(
            "[::1]:4711 - - [02/Mar/2026:09:15:04 +0100] \"GET /a\\nb c HTTP/1.1\" 200 512"
                + " \"\" \"x\\\" \\\"y\\\\\"");
  }

  @Test
  void theTypeAloneTurnsTheLogOnAndWinsOverTheFlag() {
    assertThat(AccessFormat.of(Settings.of(Map.of()))).isEmpty();
    assertThat(AccessFormat.of(Settings.of(Map.of("KEDA_HTTP_LOG_REQUESTS", "true"))))
        .hasValue(AccessFormat.PLAINTEXT);
    assertThat(
            AccessFormat.of(
                Settings.of(
                    Map.of(
                        "KEDA_HTTP_LOG_REQUESTS", "true", "KEDIFY_PROXY_ACCESS_LOG_TYPE", "json"))))
        .hasValue(AccessFormat.JSON);
  }

  @Test
  void aStalledReaderLosesLinesAndHoldsNobodyUp() {
    CompletableFuture<Void> resumed = new CompletableFuture<>();
    ByteArrayOutputStream written =
        new ByteArrayOutputStream() {
          @Override
          public void write(byte[] bytes, int from, int length) {
            resumed.join();
            super.write(bytes, from, length);
          }
        };
    AccessLog log = new AccessLog(AccessFormat.PLAINTEXT, written);
    Access access = access("/", "curl");
    for (int i = 0; i < 20_000; i++) {
      log.add(access);
    }
    resumed.complete(null);

    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> written.toString(UTF_8).lines().count() >= 8192);
    log.close();
    assertThat(written.toString(UTF_8).lines().count()).isLessThan(8300);
  }

  private static Access access(String path, String agent) {
    Headers fields = new Headers();
    fields.add("User-Agent", agent);
    RequestHead request =
        new RequestHead(
            "GET", "a", path, "?b", "HTTP/1.1", fields, 0, new Origin("::1", 4711, false));
    ZonedDateTime start = ZonedDateTime.parse("2026-03-02T09:15:04+01:00");
    return new Access(request, start, Duration.ZERO, 200, 512, null, null, false, null);
  }
}
