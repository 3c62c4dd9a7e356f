package dev.rouse.admin;

import dev.rouse.fleet.FleetEndpoint;
import dev.rouse.metrics.Metrics;
import io.undertow.Handlers;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.handlers.BlockingHandler;
import io.undertow.server.handlers.PathHandler;
import io.undertow.server.handlers.encoding.ContentEncodingRepository;
import io.undertow.server.handlers.encoding.EncodingHandler;
import io.undertow.server.handlers.encoding.GzipEncodingProvider;
import io.undertow.util.Headers;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.zip.Deflater;

/** What the admin port serves. Probes are answered at once, never behind a slow scrape. */
final class AdminPaths {
  private final HealthChecks health;
  private final Metrics metrics;
  private final QueueReport queue;
  private final FleetPaths fleet;

  AdminPaths(HealthChecks health, Metrics metrics, QueueReport queue, FleetPaths fleet) {
    this.health = health;
    this.metrics = metrics;
    this.queue = queue;
    this.fleet = fleet;
  }

  HttpHandler all() {
    return metricsOnly()
        .addExactPath("/livez", this::liveness)
        .addExactPath("/readyz", this::readiness)
        .addExactPath("/queue", new BlockingHandler(this::queue))
        .addPrefixPath(FleetEndpoint.PREFIX, new BlockingHandler(fleet))
        .addExactPath(
            "/health",
            new HealthReport(List.of(health::readiness, health::liveness, health::startup)))
        .addExactPath("/health/live", new HealthReport(List.of(health::liveness)))
        .addExactPath("/health/ready", new HealthReport(List.of(health::readiness)))
        .addExactPath("/health/started", new HealthReport(List.of(health::startup)));
  }

  PathHandler metricsOnly() {
    ContentEncodingRepository gzip =
        new ContentEncodingRepository()
            .addEncodingHandler("gzip", new GzipEncodingProvider(Deflater.BEST_SPEED), 1);
    return Handlers.path()
        .addExactPath("/metrics", new EncodingHandler(new BlockingHandler(this::metrics), gzip));
  }

  private void liveness(HttpServerExchange exchange) {
    Optional<String> reason = health.liveness().reason();
    if (reason.isPresent()) {
      exchange.setStatusCode(503);
      exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "text/plain; charset=utf-8");
      exchange.getResponseSender().send(reason.get());
    }
  }

  private void readiness(HttpServerExchange exchange) {
    boolean ready = health.readiness().up();
    exchange.setStatusCode(ready ? 200 : 503);
    exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "text/plain; charset=utf-8");
    exchange.getResponseSender().send(ready ? "OK" : "Service Unavailable");
  }

  private void queue(HttpServerExchange exchange) throws IOException {
    exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "application/json");
    queue.write(exchange.getOutputStream());
  }

  private void metrics(HttpServerExchange exchange) throws IOException {
    exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, Metrics.PROMETHEUS_TYPE);
    metrics.writePrometheus(exchange.getOutputStream());
  }
}
