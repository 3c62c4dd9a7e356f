package dev.rouse.forwarding;

import static dev.rouse.forwarding.RawApp.values;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the RFCs ask of a proxy for responses without a body, and for 426. */
class ResponseRulesIT {
  private static RawApp raw;

  @BeforeAll
  static void start() throws IOException {
    raw = new RawApp(Rouse.shared()).wake();
  }

  @AfterAll
  static void stop() throws IOException {
    raw.close();
  }

  /** The method, the app's status and framing, and the length that the client must be told. */
  static Stream<Arguments> bodiless() {
    return HeadsIT.onBothDoors(
        "GET|304|ETag: \"a\"|",
        "GET|304|Content-Length: 5|5",
        "GET|304|Transfer-Encoding: chunked|",
        "GET|204|ETag: \"a\"|",
        "GET|204|Content-Length: 0|",
        "GET|204|Content-Length: 5|",
        "GET|204|Transfer-Encoding: chunked|",
        "DELETE|204|ETag: \"a\"|",
        "GET|205|Content-Length: 0|0",
        "HEAD|200|ETag: \"a\"|",
        "HEAD|200|Content-Length: 50000|50000",
        "HEAD|200|Transfer-Encoding: chunked|",
        "HEAD|204|Content-Length: 0|",
        "HEAD|304|ETag: \"a\"|");
  }

  @ParameterizedTest
  @MethodSource("bodiless")
  void aResponseWithoutABodyGainsNoLengthAndKeepsItsConnection(Door door, String row)
      throws IOException {
    String[] cells = row.split("\\|", -1);
    try (RawClient client = raw.request(door, cells[0] + " /")) {
      raw.answer(cells[1] + " Status", cells[2]);
      String head = client.readHead();

      assertThat(head).startsWith("HTTP/1.1 " + cells[1]);
      assertThat(values(head, "Content-Length"))
          .isEqualTo(cells[3].isEmpty() ? List.of() : List.of(cells[3]));
      if (!cells[0].equals("HEAD") || !cells[1].equals("200")) {
        assertThat(values(head, "Transfer-Encoding")).isEmpty();
      }
      client.send(raw.head("GET /"));
      raw.answer("202 Accepted");
      assertThat(client.readHead()).startsWith("HTTP/1.1 202");
    }
  }

  @Test
  void anInterimResponseHasNoLength() throws IOException {
    try (RawClient client = raw.request(Door.EDGE, "GET /");
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.1 103 Early Hints", "Content-Length: 0");
      backend.head("HTTP/1.1 200 OK", "Content-Length: 0", "Connection: close");

      assertThat(client.readHead()).startsWith("HTTP/1.1 103").doesNotContain("Content-Length");
      assertThat(client.readHead()).startsWith("HTTP/1.1 200");
    }
  }

  static Stream<Arguments> ownStatuses() {
    return HeadsIT.onBothDoors("204", "205", "304");
  }

  @ParameterizedTest
  @MethodSource("ownStatuses")
  void rousesOwnAnswerHasNoBodyWhereItsStatusAllowsNone(Door door, String status)
      throws IOException {
    String staticRoute =
        "staticRoutes: [{rules: [{paths: [{value: /}]}], response: {statusCode: %s, body: text}}]";
    try (App app = new App(Rouse.shared()).route("", staticRoute.formatted(status));
        RawClient client = raw.connect(door)) {
      for (int i = 0; i < 2; i++) {
        String head = client.head("GET / HTTP/1.1", "Host: " + app.host()).readHead();

        assertThat(head).startsWith("HTTP/1.1 " + status);
        assertThat(values(head, "Content-Length"))
            .isEqualTo(status.equals("205") ? List.of("0") : List.of());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theUnreadBodyOfARequestThatGot204IsNotTakenForTheNext(Door door) throws IOException {
    String staticRoute =
        "staticRoutes: [{rules: [{paths: [{value: /}]}], response: {statusCode: 204}}]";
    try (App app = new App(Rouse.shared()).route("", staticRoute);
        RawClient client = raw.connect(door)) {
      String body = "x".repeat(20_000);
      client.head("POST / HTTP/1.1", "Host: " + app.host(), "Content-Length: " + body.length());
      client.send(body + raw.head("GET /next"));

      assertThat(client.readHead()).startsWith("HTTP/1.1 204");
      assertThat(raw.answer("202 Accepted")).startsWith("GET /next ");
      assertThat(client.readHead()).startsWith("HTTP/1.1 202");
    }
  }

  @ParameterizedTest
  @EnumSource
  void rousesOwnUpgradeRequiredSaysToWhat(Door door) {
    String staticRoute =
        "staticRoutes: [{rules: [{paths: [{value: /}]}], response: {statusCode: 426, headers: {Upgrade: websocket}}}]";
    try (App app = new App(Rouse.shared()).route("", staticRoute)) {
      assertThat(app.get(door, "/").headers().allValues("Upgrade")).containsExactly("websocket");
    }
  }

  @ParameterizedTest
  @EnumSource
  void upgradeRequiredSaysToWhat(Door door) throws IOException {
    try (RawClient client = raw.request(door, "GET /")) {
      raw.answer(
          "426 Upgrade Required", "Upgrade: websocket", "Connection: Upgrade", "Content-Length: 0");
      String head = client.readHead();

      assertThat(head).startsWith("HTTP/1.1 426");
      assertThat(values(head, "Upgrade")).containsExactly("websocket");
      assertThat(String.join(",", values(head, "Connection"))).containsIgnoringCase("Upgrade");
    }
  }
}
