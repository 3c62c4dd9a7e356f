package dev.rouse.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecurityIT {
  private final Rouse rouse = Rouse.shared();

  @ParameterizedTest
  @CsvSource({
    "/, 303",
    "/index.xhtml, 303",
    "/edit, 303",
    "/edit.xhtml, 303",
    "/activity, 303",
    "/assets/../activity, 303",
    "/api/v1/routes, 401",
    "/api/v1/events, 401",
    "/api/v1/openapi, 401",
    "/login, 200",
    "/assets/base.css, 200"
  })
  void onlyTheLoginPageIsOpen(String path, int status) {
    assertThat(send(request(path)).statusCode()).isEqualTo(status);
  }

  @Test
  void theApiTakesAPasswordOrAToken() {
    new ApiClient(rouse.console("/"), "Bearer " + Rouse.TOKEN).get("/routes").expect(200);
    new ApiClient(rouse.console("/"), "Bearer " + Rouse.PASSWORD).get("/routes").expect(401);
    new ApiClient(rouse.console("/"), "Basic !").get("/routes").expect(401);
    ApiClient.basic(rouse.console("/"), "admin", Rouse.VIEWER_PASSWORD).get("/routes").expect(401);
  }

  @Test
  void aViewerReadsButChangesNothing() {
    ApiClient viewer = ApiClient.basic(rouse.console("/"), "viewer", Rouse.VIEWER_PASSWORD);
    try (App app = new App(rouse).route()) {
      String path = "/routes/" + app.key();
      String manifest = viewer.get(path).expect(200).body();

      viewer.send("PUT", path, manifest, "If-Match", "*").expect(403);
      viewer
          .send("PUT", path + "-new", manifest.replace(app.name(), app.name() + "-new"))
          .expect(403);
      viewer.delete(path, "If-Match", "*").expect(403);
      viewer.send("PUT", path + "/maintenance", "").expect(403);
      viewer.send("POST", path + "/wake", "").expect(403);
      viewer.send("PUT", path + "/pages/waiting", "<p>", "If-Match", "*").expect(403);
      viewer.send("PUT", "/pages/waiting", "<p>", "If-Match", "*").expect(403);
    }
  }

  @Test
  void repeatedFailuresAreMadeToWait() {
    ApiClient stranger = ApiClient.basic(rouse.console("/"), "stranger", "wrong");

    Project.eventually().until(() -> stranger.get("/routes").status() == 429);

    ApiClient.admin(rouse).get("/routes").expect(200);
    assertThat(rouse.log()).contains("Failed login with an unknown user from 127.0.0.1");
  }

  @Test
  void aLoginSetsOneStrictCookieAndStaysOnThisSite() {
    HttpResponse<String> response = logIn("//elsewhere.invalid");

    assertThat(response.headers().firstValue("Location")).contains("/");
    assertThat(response.headers().allValues("Set-Cookie"))
        .singleElement()
        .asString()
        .contains("HttpOnly", "SameSite=Strict");
  }

  @Test
  void aLoginLeadsOnToALinkThatWasTypedByHand() {
    assertThat(logIn("/route?route=shop/cart").headers().firstValue("Location"))
        .contains("/route?route=shop/cart");
  }

  @Test
  void aTokenLogsABrowserInToo() {
    HttpResponse<String> response = post("/session/begin", "token=" + Rouse.TOKEN);
    String cookie = response.headers().firstValue("Set-Cookie").orElseThrow().split(";")[0];

    assertThat(send(request("/").header("Cookie", cookie)).body()).contains("operator token");
    assertThat(post("/session/begin", "token=wrong").headers().firstValue("Set-Cookie")).isEmpty();
  }

  @Test
  void aCookieAloneChangesNothing() {
    String cookie = cookie();
    String token = csrf(cookie);

    assertThat(post("/session/end", "", "Cookie", cookie).statusCode()).isEqualTo(403);
    assertThat(post("/tester", "csrf=wrong", "Cookie", cookie).statusCode()).isEqualTo(403);
    assertThat(
            post("/session/end", token, "Cookie", cookie, "Origin", "http://127.0.0.1:1")
                .statusCode())
        .isEqualTo(403);
    assertThat(
            post("/session/end", token, "Cookie", cookie, "Sec-Fetch-Site", "same-site")
                .statusCode())
        .isEqualTo(403);
    assertThat(post("/api/v1/routes/a/b/wake", token, "Cookie", cookie).statusCode())
        .isEqualTo(401);
    assertThat(send(request("/").header("Cookie", cookie)).statusCode()).isEqualTo(200);
  }

  @Test
  void aLinkCannotPoseAsAForm() {
    HttpResponse<String> response =
        send(request("/activity?jakarta.faces.ViewState=stateless").header("Cookie", cookie()));

    assertThat(response.statusCode()).isEqualTo(403);
    assertThat(response.body()).contains("POST");
  }

  @Test
  void loggingOutEndsTheSessionOnTheServer() {
    String cookie = cookie();

    post("/session/end", csrf(cookie), "Cookie", cookie);

    assertThat(send(request("/").header("Cookie", cookie)).statusCode()).isEqualTo(303);
  }

  @Test
  void pagesAllowNoInlineScriptAndNoFraming() {
    assertThat(
            send(request("/edit").header("Cookie", cookie()))
                .headers()
                .allValues("Content-Security-Policy"))
        .singleElement()
        .asString()
        .contains("default-src 'self'", "frame-ancestors 'none'")
        .containsPattern("script-src 'self' 'nonce-[^']+';?$");
  }

  @Test
  void noErrorShowsATraceOrASource() {
    String cookie = cookie();
    Stream<HttpResponse<String>> reads =
        Stream.of(
                "/nothing",
                "/nothing.xhtml",
                "/route?route=%3Cb%3E",
                "/?sort=x",
                "/WEB-INF/web.xml",
                "/WEB-INF/parts/diff.xhtml",
                "/assets/none")
            .map(path -> send(request(path).header("Cookie", cookie)));
    HttpResponse<String> expired =
        post("/edit", csrf(cookie) + "&jakarta.faces.ViewState=gone", "Cookie", cookie);

    assertThat(Stream.concat(reads, Stream.of(expired)))
        .allSatisfy(
            response -> {
              assertThat(response.statusCode()).as(response.toString()).isBetween(400, 499);
              assertThat(response.body()).doesNotContain("Exception", "\tat ", "<b>", "jakarta");
            });
  }

  private HttpResponse<String> logIn(String next) {
    return post("/session/begin", "username=admin&password=" + Rouse.PASSWORD + "&next=" + next);
  }

  private String cookie() {
    return logIn("/").headers().firstValue("Set-Cookie").orElseThrow().split(";")[0];
  }

  private String csrf(String cookie) {
    String page = send(request("/activity").header("Cookie", cookie)).body();
    return "csrf=" + page.replaceFirst("(?s).*name=\"csrf\" value=\"([^\"]+)\".*", "$1");
  }

  private HttpResponse<String> post(String path, String form, String... headers) {
    HttpRequest.Builder request =
        request(path)
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(form));
    return send(headers.length == 0 ? request : request.headers(headers));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(rouse.console(path)).timeout(Project.PATIENCE);
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    return Rouse.send(request).join();
  }
}
