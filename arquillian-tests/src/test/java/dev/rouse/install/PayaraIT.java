package dev.rouse.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import dev.rouse.harness.RouseProcess;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PayaraIT {
  private static final Map<String, String> SETTINGS = RouseProcess.defaultSettings();
  private static final String DEPLOYED = "rouse was successfully deployed";
  private static final Pattern SETTLED = Pattern.compile(DEPLOYED + "|SEVERE");
  private static RouseProcess payara;

  @BeforeAll
  static void deploy() throws IOException {
    Path folder = Project.scratch("payara");
    SETTINGS.put("ROUSE_MANIFESTS_DIR", Project.RELEASE.resolve("examples/hello").toString());
    payara =
        new RouseProcess(
            PayaraMicro.create(folder, SETTINGS.get("ROUSE_SERVLET_PORT")), SETTINGS, folder);
    Project.eventually()
        .atMost(Project.PATIENCE.multipliedBy(2))
        .until(() -> SETTLED.matcher(payara.output()).find() || !payara.isAlive());
    assertThat(payara.output()).contains(DEPLOYED, "Disabled Phone Home");
    Project.eventually().until(() -> payara.output().contains("Rouse is ready"));
  }

  @AfterAll
  static void stop() {
    payara.close();
  }

  @Test
  void aRequestThroughTheServletWakesTheAppAndShowsInTheMetrics() {
    HttpResponse<String> reply = Rouse.send(request("ROUSE_SERVLET_PORT", "/")).join();
    assertThat(reply.body()).startsWith("Hello from");
    assertThat(reply.headers().firstValue("X-KEDA-HTTP-Cold-Start")).hasValue("true");
    assertThat(Rouse.send(request("KEDA_HTTP_PROXY_PORT", "/")).join().body())
        .startsWith("Hello from");
    assertThat(Rouse.send(request("KEDA_HTTP_ADMIN_PORT", "/metrics")).join().body())
        .contains(
            "rouse_cold_start_duration_seconds_count{route_name=\"hello\"", "\nrouse_routes 1\n");
  }

  @Test
  void theScalersTimerKeepsCollecting() {
    String before = polls();
    Project.eventually().until(() -> !polls().equals(before));
  }

  private static String polls() {
    String metrics = Rouse.send(request("KEDA_HTTP_ADMIN_PORT", "/metrics")).join().body();
    return metrics
        .lines()
        .filter(line -> line.startsWith("scaler_pinger_fetch_duration_seconds_count"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void theApiListsTheRoutesToThoseWhoLogIn() {
    HttpRequest.Builder routes = request("ROUSE_SERVLET_PORT", "/rouse-console/api/v1/routes");
    assertThat(Rouse.send(routes).join().statusCode()).isEqualTo(401);
    String admin =
        Base64.getEncoder()
            .encodeToString(("admin:" + Rouse.PASSWORD).getBytes(StandardCharsets.UTF_8));
    HttpResponse<String> reply =
        Rouse.send(routes.header("Authorization", "Basic " + admin)).join();
    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(reply.body()).contains("\"hello\"");
  }

  @Test
  void theConsoleOpensAtItsLoginForm() throws Exception {
    HttpClient browser =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .cookieHandler(new CookieManager())
            .build();
    HttpResponse<String> page =
        browser.send(
            request("ROUSE_SERVLET_PORT", "/rouse-console/").build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(page.body()).contains("type=\"password\"");

    HttpResponse<String> overview =
        browser.send(
            request("ROUSE_SERVLET_PORT", "/rouse-console/session/begin")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(
                    HttpRequest.BodyPublishers.ofString(
                        "username=admin&password=" + Rouse.PASSWORD))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(overview.body()).contains("/rouse-console/route?route=default%2Fhello");
    for (String path : List.of("route", "edit", "pages")) {
      HttpRequest open =
          request("ROUSE_SERVLET_PORT", "/rouse-console/" + path + "?route=default/hello").build();
      assertThat(browser.send(open, HttpResponse.BodyHandlers.ofString()).statusCode())
          .as(path)
          .isEqualTo(200);
    }
  }

  private static HttpRequest.Builder request(String portSetting, String path) {
    return HttpRequest.newBuilder(
            URI.create("http://127.0.0.1:" + SETTINGS.get(portSetting) + path))
        .timeout(Project.PATIENCE);
  }
}
