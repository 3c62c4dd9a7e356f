package dev.rouse.forwarding;

import static dev.rouse.forwarding.RawApp.values;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the container differs from Rouse's own listener. */
class ServletIT {
  /** Over HTTP/2, Java's client takes the authority from the address, so a header chooses. */
  private static final String BY_HEADER =
      """
      apiVersion: http.keda.sh/v1beta1
      kind: InterceptorRoute
      metadata: {name: $NAME}
      spec:
        target: {service: $NAME, port: 80}
        rules: [{hosts: [127.0.0.1], headers: [{name: X-App, value: $NAME}]}]
        scalingMetric: {concurrency: {targetValue: 100}}
      """;

  private final Rouse rouse = Rouse.shared();
  private final HttpClient http2 =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_2).build();

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 16_384, 16_385, 300_000})
  void relaysAnHttp2PostThatHasALength(int length) throws Exception {
    try (App app = new App(rouse).manifests(BY_HEADER)) {
      app.wake(
          exchange ->
              App.reply(
                  exchange, 200, new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      http2.send(request(app).build(), BodyHandlers.discarding());
      String body = "x".repeat(length);

      for (int i = 0; i < 3; i++) {
        HttpResponse<String> response =
            http2.send(
                request(app).POST(HttpRequest.BodyPublishers.ofString(body)).build(),
                BodyHandlers.ofString());

        assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.body().equals(body)).isTrue();
      }
    }
  }

  @Test
  void anHttp2ResponseGainsNoLengthAndNoHeaderOfAConnection() throws Exception {
    try (RawApp raw = new RawApp(rouse).wake()) {
      raw.app.manifests(BY_HEADER);
      overHttp2(raw, "GET", "200 OK", "Content-Length: 0");

      for (String status : new String[] {"204 No Content", "304 Not Modified"}) {
        assertThat(overHttp2(raw, "GET", status, "ETag: \"a\"").headers().map())
            .containsKey("etag")
            .doesNotContainKey("content-length");
      }
      assertThat(overHttp2(raw, "HEAD", "200 OK", "ETag: \"a\"").headers().map())
          .doesNotContainKeys("content-length", "transfer-encoding");
      HttpResponse<String> refusal =
          overHttp2(raw, "GET", "426 Upgrade Required", "Upgrade: websocket", "Content-Length: 0");
      assertThat(refusal.version()).isEqualTo(HttpClient.Version.HTTP_2);
      assertThat(refusal.statusCode()).isEqualTo(426);
      assertThat(refusal.headers().map()).doesNotContainKeys("upgrade", "connection");
    }
  }

  @Test
  void keepsTheSpacesInsideAHeadersValue() throws IOException {
    try (RawApp raw = new RawApp(rouse).wake();
        RawClient client = raw.request(Door.SERVLET, "GET /", "X-Asked: a  b \t c")) {
      String seen = raw.answer("200 OK", "X-Told: d  e \t f", "Content-Length: 0");

      assertThat(values(seen, "X-Asked")).containsExactly("a  b \t c");
      assertThat(values(client.readHead(), "X-Told")).containsExactly("d  e \t f");
    }
  }

  @Test
  void withEveryThreadTakenAnUploadGets503AndAStreamIsStillServed() throws IOException {
    List<RawClient> sockets = new ArrayList<>();
    try (RawApp raw = new RawApp(rouse).wake()) {
      try {
        // A few more than the 1,024 threads, each of which waits for a body that does not come.
        for (int i = 0; i < 1030; i++) {
          sockets.add(raw.request(Door.SERVLET, "POST /", "Content-Length: 100000"));
          sockets.add(raw.accept());
          sockets.get(sockets.size() - 1).read(1);
        }

        String refusal = sockets.get(sockets.size() - 2).readHead();
        assertThat(refusal).startsWith("HTTP/1.1 503");
        assertThat(values(refusal, "Retry-After")).containsExactly("1");

        try (RawClient client = raw.request(Door.SERVLET, "GET /");
            RawClient backend = raw.accept()) {
          backend.readHead();
          backend.head("HTTP/1.1 200 OK", "Transfer-Encoding: chunked").send("5\r\nfirst\r\n");
          sockets.get(0).close();
          assertThat(client.readThrough("first")).startsWith("HTTP/1.1 200");
        }
      } finally {
        for (RawClient socket : sockets) {
          socket.close();
        }
      }
      raw.app.awaitInFlight(0);
    }
  }

  private HttpResponse<String> overHttp2(
      RawApp raw, String method, String status, String... headers) throws Exception {
    CompletableFuture<HttpResponse<String>> response =
        http2.sendAsync(
            request(raw.app).method(method, HttpRequest.BodyPublishers.noBody()).build(),
            BodyHandlers.ofString());
    raw.answer(status, headers);
    return response.get();
  }

  private HttpRequest.Builder request(App app) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + rouse.port(Door.SERVLET)))
        .header("X-App", app.name())
        .timeout(Project.PATIENCE);
  }
}
