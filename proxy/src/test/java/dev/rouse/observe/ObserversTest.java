package dev.rouse.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.logging.Handler;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.Test;

class ObserversTest {
  private static final RequestHead HEAD =
      RequestHead.of("GET", "a", "/", "HTTP/1.1", new Headers(), 0, new Origin("::1", 4711, false));

  @Test
  void nothingIsGatheredWhileTheLogAndTracesAreOff() {
    try (Observers observers = new Observers(Settings.of(Map.of()), Clock.systemUTC())) {
      assertThat(observers.begin(HEAD)).isNull();
    }
  }

  @Test
  void spansGoToTheLogUnlessAProtocolIsSet() {
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    Handler handler = new StreamHandler(written, new SimpleFormatter());
    Logger log = Logger.getLogger(SpanLog.class.getName());
    log.addHandler(handler);
    Tracing tracing = new Tracing(Settings.of(Map.of()));
    Trace trace = tracing.begin(HEAD);

    trace.end(
        new Access(
            HEAD,
            Instant.EPOCH.atZone(ZoneOffset.UTC),
            Duration.ZERO,
            200,
            0,
            null,
            null,
            false,
            null));
    tracing.close();

    await()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(
            () -> {
              handler.flush();
              assertThat(written.toString(UTF_8))
                  .containsPattern("Span \\w{16} of trace " + trace.id() + ": GET .*url.path=/");
            });
    log.removeHandler(handler);
  }
}
