package dev.rouse.metrics;

import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.Threads;
import dev.rouse.metrics.Metric.Label;
import dev.rouse.settings.ClusterSettings;
import dev.rouse.settings.MetricsSettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Sends the metrics to an OpenTelemetry collector. They are totals, so a lost push costs nothing.
 */
@Singleton
public final class OtlpPush implements Part {
  private static final Logger LOG = Logger.getLogger(OtlpPush.class.getName());
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final Metrics metrics;
  private final Settings settings;
  private final Clock clock;
  private final Instant since;
  private @Nullable ScheduledExecutorService timer;

  /** Used by the timer's thread alone. */
  private String lastFailure = "";

  @Inject
  public OtlpPush(Metrics metrics, Settings settings, Clock clock) {
    this.metrics = metrics;
    this.settings = settings;
    this.clock = clock;
    this.since = clock.instant();
  }

  @Override
  public Stage stage() {
    return Stage.FOUNDATION;
  }

  @Override
  public boolean enabled(Settings settings) {
    return settings.get(MetricsSettings.OTLP_ENABLED);
  }

  @Override
  public void start() {
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(settings.get(MetricsSettings.OTLP_ENDPOINT))
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header("Content-Encoding", "gzip");
    settings
        .get(MetricsSettings.OTLP_HEADERS)
        .forEach(header -> request.header(header.getKey(), header.getValue()));
    long period = settings.get(MetricsSettings.OTLP_INTERVAL).toMillis();
    timer = Executors.newSingleThreadScheduledExecutor(Threads.named("otlp"));
    var unused =
        timer.scheduleWithFixedDelay(
            () -> push(client, request), period, period, TimeUnit.MILLISECONDS);
  }

  private void push(HttpClient client, HttpRequest.Builder request) {
    try {
      request.POST(HttpRequest.BodyPublishers.ofByteArray(body()));
      int status =
          client.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode();
      report(status / 100 == 2 ? "" : "the collector answered " + status);
    } catch (IOException | RuntimeException e) {
      report(Printable.of(e.toString()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private byte[] body() throws IOException {
    String service =
        settings.hasRole(Role.PROXY) ? "keda-http-interceptor" : "keda-http-external-scaler";
    List<Label> resource =
        List.of(
            new Label("service.name", service),
            new Label("service.instance.id", settings.get(ClusterSettings.POD_NAME)));
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    new OtlpJson(new GZIPOutputStream(body), since, clock.instant())
        .write(resource, metrics.read());
    return body.toByteArray();
  }

  private void report(String failure) {
    if (!failure.isEmpty() && !failure.equals(lastFailure)) {
      LOG.warning("Cannot push metrics by OTLP: " + failure);
    }
    lastFailure = failure;
  }

  @Override
  public void stop() {
    if (timer != null) {
      timer.shutdownNow();
    }
  }
}
