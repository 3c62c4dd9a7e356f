package dev.rouse.forwarding;

import static dev.rouse.forwarding.RawApp.values;
import static org.assertj.core.api.Assertions.assertThat;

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
import org.junit.jupiter.params.provider.ValueSource;

class HeadsIT {
  private static final String TRACEPARENT =
      "traceparent: 00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";

  private static RawApp raw;

  @BeforeAll
  static void start() throws IOException {
    raw = new RawApp(Rouse.shared()).wake();
  }

  @AfterAll
  static void stop() throws IOException {
    raw.close();
  }

  static Stream<Arguments> targets() {
    return onBothDoors(
        "/git/refs%2fheads%2fmain?q=a%2Bb",
        "//a",
        "/a?off=5%",
        "/a;v=1",
        "/%25",
        "/a/../b/./c",
        "/a?x=|{}&&y=[1]&z=%7c+",
        "/caf%C3%A9?%FF");
  }

  @ParameterizedTest
  @MethodSource("targets")
  void passesTheTargetByteForByte(Door door, String target) throws IOException {
    assertThat(seenByApp(door, "GET " + target)).startsWith("GET " + target + " HTTP/1.1\r\n");
  }

  static Stream<Arguments> methods() {
    return onBothDoors("PUT", "PATCH", "DELETE", "OPTIONS", "PROPFIND", "PURGE");
  }

  @ParameterizedTest
  @MethodSource("methods")
  void passesAnyMethod(Door door, String method) throws IOException {
    assertThat(seenByApp(door, method + " /", "Content-Length: 0")).startsWith(method + " / ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TRACE /", "GET /WEB-INF/web.xml", "OPTIONS *", "GET /100%", "GET /a?"})
  void theEdgePassesWhatContainersKeepToThemselves(String line) throws IOException {
    assertThat(seenByApp(Door.EDGE, line)).startsWith(line + " HTTP/1.1\r\n");
  }

  @ParameterizedTest
  @EnumSource
  void keepsTheHostWithItsPortAndRelaysARedirectToIt(Door door) throws IOException {
    String host = raw.app.host() + ":8080";
    try (RawClient client = raw.connect(door).head("GET / HTTP/1.1", "Host: " + host)) {
      String seen =
          raw.answer("302 Found", "Location: http://" + host + "/in", "Content-Length: 0");

      assertThat(values(seen, "Host")).containsExactly(host);
      assertThat(client.readHead())
          .startsWith("HTTP/1.1 302")
          .contains("Location: http://" + host + "/in\r\n");
    }
  }

  @ParameterizedTest
  @EnumSource
  void keepsWhatTheIngressForwardedAndAppendsItsAddress(Door door) throws IOException {
    String seen =
        seenByApp(
            door,
            "GET /",
            "X-Forwarded-Proto: https",
            "X-Forwarded-Host: shop.example",
            "X-Forwarded-For: 192.0.2.1",
            "X-Forwarded-For: 192.0.2.2");

    assertThat(values(seen, "X-Forwarded-Proto")).containsExactly("https");
    assertThat(values(seen, "X-Forwarded-Host")).containsExactly("shop.example");
    assertThat(values(seen, "X-Forwarded-For")).containsExactly("192.0.2.1, 192.0.2.2, 127.0.0.1");
  }

  @ParameterizedTest
  @EnumSource
  void addsOnlyTheForwardedHeadersAndDropsOnlyThoseOfTheHop(Door door) throws IOException {
    String seen =
        seenByApp(
            door,
            "GET /",
            "Connection: X-Hop",
            "X-Hop: 1",
            "Proxy-Authorization: Basic eA==",
            "X-Twice: 1",
            "X-Twice: 2",
            "X-Empty:",
            TRACEPARENT,
            "X-Bytes: caf\u00c3\u00a9");

    assertThat(seen.lines().skip(1).map(String::strip).filter(line -> !line.isEmpty()))
        .containsExactlyInAnyOrder(
            "Host: " + raw.app.host(),
            "X-Twice: 1",
            "X-Twice: 2",
            "X-Empty:",
            TRACEPARENT,
            "X-Bytes: caf\u00c3\u00a9",
            "X-Forwarded-For: 127.0.0.1",
            "X-Forwarded-Host: " + raw.app.host(),
            "X-Forwarded-Proto: http");
  }

  @ParameterizedTest
  @EnumSource
  void relaysTheHeadersOfTheResponse(Door door) throws IOException {
    List<String> headers =
        List.of(
            "Content-Type: text/html",
            "Set-Cookie: a=1; Path=/; SameSite=Lax",
            "Set-Cookie: b=2; Expires=Wed, 21 Oct 2037 07:28:00 GMT",
            "X-Bytes: caf\u00c3\u00a9",
            "Date: Tue, 15 Nov 1994 08:12:31 GMT",
            "Server: app",
            "Content-Language: de",
            "Content-Encoding: gzip",
            "Content-Length: 0");
    try (RawClient client = raw.request(door, "GET /")) {
      raw.answer("201 Created", String.join("\r\n", headers), "Keep-Alive: timeout=5");

      assertThat(client.readHead().strip().lines())
          .containsAll(headers)
          .contains("HTTP/1.1 201 Created", "X-KEDA-HTTP-Cold-Start: false")
          .hasSize(headers.size() + 2);
    }
  }

  @ParameterizedTest
  @EnumSource
  void expectsNoBodyAfterHeadOrNotModified(Door door) throws IOException {
    try (RawClient client = raw.request(door, "HEAD /");
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.1 200 OK", "Content-Length: 5");
      assertThat(values(client.readHead(), "Content-Length")).containsExactly("5");

      client.send(raw.head("GET /"));
      backend.readHead();
      backend.head("HTTP/1.1 304 Not Modified", "Content-Length: 5");
      assertThat(client.readHead()).startsWith("HTTP/1.1 304");

      client.send(raw.head("GET /"));
      backend.readHead();
      backend.head("HTTP/1.1 200 OK", "Content-Length: 2").send("ok");
      assertThat(client.readThrough("\r\n\r\nok")).startsWith("HTTP/1.1 200");
    }
  }

  @ParameterizedTest
  @EnumSource
  void earlyHintsAreNotTakenForTheResponse(Door door) throws IOException {
    try (RawClient client = raw.request(door, "GET /");
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.1 103 Early Hints", "Link: </a.css>; rel=preload");
      if (door == Door.EDGE) {
        assertThat(client.readHead()).startsWith("HTTP/1.1 103").contains("</a.css>");
      }
      backend.head("HTTP/1.1 200 OK", "Content-Length: 0");

      assertThat(client.readHead()).startsWith("HTTP/1.1 200");
    }
  }

  @ParameterizedTest
  @EnumSource
  void answersAnHttp10ClientWithoutChunks(Door door) throws IOException {
    try (RawClient client = raw.connect(door).head("GET / HTTP/1.0", "Host: " + raw.app.host());
        RawClient backend = raw.accept()) {
      backend.readHead();
      backend.head("HTTP/1.1 200 OK", "Transfer-Encoding: chunked").send("2\r\nok\r\n0\r\n\r\n");

      assertThat(client.readToEnd()).endsWith("\r\n\r\nok").doesNotContain("chunked");
    }
  }

  @ParameterizedTest
  @EnumSource
  void answersPipelinedRequestsInOrder(Door door) throws IOException {
    String both = raw.head("POST /1", "Content-Length: 2") + "ab" + raw.head("GET /2");
    try (RawClient client = raw.connect(door).send(both);
        RawClient backend = raw.accept()) {
      assertThat(backend.readThrough("\r\n\r\nab")).startsWith("POST /1 ");
      backend.head("HTTP/1.1 201 Created", "Content-Length: 0");
      assertThat(backend.readHead()).startsWith("GET /2 ");
      backend.head("HTTP/1.1 202 Accepted", "Content-Length: 0");

      assertThat(client.readHead()).startsWith("HTTP/1.1 201");
      assertThat(client.readHead()).startsWith("HTTP/1.1 202");
    }
  }

  @Test
  void theEdgeRoutesAnAbsoluteTargetAndSendsItsPath() throws IOException {
    assertThat(seenByApp(Door.EDGE, "GET http://" + raw.app.host() + "/a?b"))
        .startsWith("GET /a?b HTTP/1.1");
  }

  @Test
  void theEdgeOpensNoTunnelForH2c() throws IOException {
    String seen =
        seenByApp(
            Door.EDGE,
            "GET /",
            "Connection: Upgrade, HTTP2-Settings",
            "Upgrade: h2c",
            "HTTP2-Settings: AAMAAABk");

    assertThat(seen).doesNotContain("Upgrade", "HTTP2-Settings");
  }

  private static String seenByApp(Door door, String line, String... headers) throws IOException {
    try (RawClient client = raw.request(door, line, headers)) {
      String seen = raw.answer("200 OK");
      assertThat(client.readHead()).startsWith("HTTP/1.1 200");
      return seen;
    }
  }

  static Stream<Arguments> onBothDoors(String... cases) {
    return Stream.of(Door.values())
        .flatMap(door -> Stream.of(cases).map(each -> Arguments.of(door, each)));
  }
}
