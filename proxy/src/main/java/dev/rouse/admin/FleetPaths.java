package dev.rouse.admin;

import dev.rouse.fleet.FleetEndpoint;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.SameThreadExecutor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/** Carries the other replicas' requests to the {@link FleetEndpoint}. No thread waits for it. */
final class FleetPaths implements HttpHandler {
  private static final int MAX_BODY = 1 << 20;

  private final FleetEndpoint endpoint;

  FleetPaths(FleetEndpoint endpoint) {
    this.endpoint = endpoint;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) throws IOException {
    byte[] body = exchange.getInputStream().readNBytes(MAX_BODY + 1);
    if (body.length > MAX_BODY) {
      exchange.setPersistent(false).setStatusCode(413);
      return;
    }
    CompletableFuture<FleetEndpoint.Answer> answer =
        endpoint.answer(
            exchange.getRequestMethod().toString(),
            exchange.getRequestPath(),
            exchange.getQueryString(),
            body,
            exchange.getConnection().getWorker());
    exchange.startBlocking(null);
    exchange.dispatch(SameThreadExecutor.INSTANCE, () -> sendWhenDone(answer, exchange));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback handles both outcomes.
  private static void sendWhenDone(
      CompletableFuture<FleetEndpoint.Answer> pending, HttpServerExchange exchange) {
    pending.whenComplete(
        (answer, failure) -> {
          if (failure != null) {
            exchange.setStatusCode(500).endExchange();
            return;
          }
          exchange.setStatusCode(answer.status());
          exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "application/json");
          exchange.getResponseSender().send(ByteBuffer.wrap(answer.json()));
        });
  }
}
