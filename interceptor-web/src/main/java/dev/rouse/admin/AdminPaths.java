package dev.rouse.admin;

import dev.rouse.fleet.FleetEndpoint;
import dev.rouse.lifecycle.Lifecycle;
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
import jakarta.enterprise.inject.Any;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.zip.Deflater;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;
import org.eclipse.microprofile.health.Startup;

/** What the admin port serves. Probes are answered at once, never behind a slow scrape. */
@Singleton
final class AdminPaths {
  private final Lifecycle lifecycle;
  private final QueueReport queue;
  private final HealthReport health;
  private final Metrics metrics;
  private final FleetPaths fleet;

  @Inject
  AdminPaths(
      Lifecycle lifecycle,
      QueueReport queue,
      HealthReport health,
      Metrics metrics,
      FleetPaths fleet) {
    this.lifecycle = lifecycle;
    this.queue = queue;
    this.health = health;
    this.metrics = metrics;
    this.fleet = fleet;
  }

  HttpHandler all() {
    return metricsOnly()
        .addExactPath("/livez", this::liveness)
        .addExactPath("/readyz", this::readiness)
        .addExactPath("/queue", new BlockingHandler(this::queue))
        .addPrefixPath(FleetEndpoint.PREFIX, new BlockingHandler(fleet))
        .addExactPath("/health", health.of(Any.Literal.INSTANCE))
        .addExactPath("/health/live", health.of(Liveness.Literal.INSTANCE))
        .addExactPath("/health/ready", health.of(Readiness.Literal.INSTANCE))
        .addExactPath("/health/started", health.of(Startup.Literal.INSTANCE));
  }

  PathHandler metricsOnly() {
    ContentEncodingRepository gzip =
        new ContentEncodingRepository()
            .addEncodingHandler("gzip", new GzipEncodingProvider(Deflater.BEST_SPEED), 1);
    return Handlers.path()
        .addExactPath("/metrics", new EncodingHandler(new BlockingHandler(this::metrics), gzip));
  }

  private void liveness(HttpServerExchange exchange) {
    List<String> reasons = lifecycle.notLive();
    if (!reasons.isEmpty()) {
      exchange.setStatusCode(503);
      exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "text/plain; charset=utf-8");
      exchange.getResponseSender().send(String.join("; ", reasons));
    }
  }

  private void readiness(HttpServerExchange exchange) {
    boolean ready = lifecycle.notReady().isEmpty();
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
