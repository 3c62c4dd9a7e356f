package dev.rouse.coldstart;

import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.Rouse;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test once through each door, against a cold app of its own. */
@ParameterizedClass
@EnumSource(Door.class)
abstract class OnEachDoor {
  final Rouse rouse = Rouse.shared();
  final App app = new App(rouse);

  @Parameter Door door;

  @BeforeEach
  void skipADoorThatTheServerLacks() {
    rouse.assumeHas(door);
  }

  @AfterEach
  void removeApp() {
    app.close();
  }

  /** The headers alternate between a name and a value. */
  CompletableFuture<HttpResponse<String>> send(String path, String... headers) {
    HttpRequest.Builder request = app.request(door, path);
    return Rouse.send(headers.length == 0 ? request : request.headers(headers));
  }

  CompletableFuture<HttpResponse<String>> post(String body) {
    return Rouse.send(app.request(door, "/").POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  /** The status and body of a GET, as in "200 hello". */
  String get(String path, String... headers) {
    return outcome(send(path, headers));
  }

  static String outcome(CompletableFuture<HttpResponse<String>> pending) {
    HttpResponse<String> response = pending.join();
    return response.statusCode() + " " + response.body().strip();
  }

  static String header(CompletableFuture<HttpResponse<String>> pending, String name) {
    return pending.join().headers().firstValue(name).orElse("absent");
  }
}
