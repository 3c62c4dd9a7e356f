package dev.rouse.fleet;

import dev.rouse.endpoints.Address;
import dev.rouse.lifecycle.Threads;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Links over HTTP. They share one client, which a server with no peers never creates. */
final class HttpLinks implements Links {
  /** Each proxy has one poll and one wait open, which bounds the threads. */
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("fleet"));

  private @Nullable HttpClient client;

  @Override
  public Link to(Address admin) {
    return new Link() {
      @Override
      public CompletableFuture<byte[]> get(String pathAndQuery, Duration timeout) {
        return send(request(admin, pathAndQuery).GET(), timeout);
      }

      @Override
      public CompletableFuture<byte[]> post(String path, byte[] json, Duration timeout) {
        return send(request(admin, path).POST(BodyPublishers.ofByteArray(json)), timeout);
      }
    };
  }

  private static HttpRequest.Builder request(Address admin, String path) {
    return HttpRequest.newBuilder(URI.create("http://" + admin + path));
  }

  /**
   * Blocks a thread of its own: with two cores or fewer, {@code sendAsync} starts a new thread for
   * each answer, which would be most of a wake's latency.
   */
  private CompletableFuture<byte[]> send(HttpRequest.Builder request, Duration timeout) {
    CompletableFuture<byte[]> answer = new CompletableFuture<>();
    Future<?> sending = threads.submit(() -> exchange(request.timeout(timeout).build(), answer));
    // The request's own timeout ends with the headers, and would let a stalled body hang.
    return answer
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .whenComplete(
            (body, failure) -> {
              if (failure instanceof TimeoutException) {
                sending.cancel(true);
              }
            });
  }

  private void exchange(HttpRequest request, CompletableFuture<byte[]> answer) {
    try {
      HttpResponse<byte[]> response = client().send(request, BodyHandlers.ofByteArray());
      if (response.statusCode() != 200) {
        throw new IOException("status " + response.statusCode());
      }
      answer.complete(response.body());
    } catch (IOException | InterruptedException | RuntimeException e) {
      answer.completeExceptionally(e);
    }
  }

  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .build();
    }
    return client;
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
