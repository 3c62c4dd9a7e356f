package dev.rouse.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.console.ApiClient.Answer;
import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.util.Iterator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiIT {
  private static final String ROUTE =
      """
      # The route.
      apiVersion: http.keda.sh/v1beta1
      kind: InterceptorRoute
      metadata:
        name: $NAME
        labels: {team: kept}
      spec:
        target: {service: $NAME, port: 80}
        rules:
          - hosts: [$HOST] # public
        scalingMetric: {concurrency: {targetValue: 100}}
      """;

  private final Rouse rouse = Rouse.shared();
  private final ApiClient api = ApiClient.admin(rouse);
  private final App app = new App(rouse);
  private final String path = "/routes/" + app.key();

  @AfterEach
  void close() {
    app.close();
  }

  @Test
  void aJsonEditChangesOneValueOfTheFileAndIsLiveWhenItReturns() throws IOException {
    app.manifests(ROUTE).wake();
    String before = app.saved();
    Answer read = api.get(path).expect(200);

    api.send(
            "PUT",
            path,
            read.body().replace(app.host(), "moved." + app.host()),
            "If-Match",
            read.tag())
        .expect(200);

    assertThat(rouse.get(Door.EDGE, "moved." + app.host(), "/").body()).isEqualTo("hello");
    assertThat(app.saved()).isEqualTo(before.replace(app.host(), "moved." + app.host()));
    assertThat(api.get("/activity").json().get(0).path("text").asText())
        .isEqualTo("changed spec.rules");
    assertThat(rouse.log())
        .contains("InterceptorRoute " + app.key() + ": admin changed spec.rules");
  }

  @Test
  void anOverwriteNeedsTheCurrentVersion() throws IOException {
    app.manifests(ROUTE);
    Answer read = api.get(path, "Accept", "application/yaml");
    api.send("PUT", path, read.body().replace("100", "5"), "If-Match", read.tag()).expect(200);

    api.send("PUT", path, read.body(), "If-Match", read.tag()).expect(412);
    api.send("PUT", path, read.body()).expect(428);
    api.delete(path, "If-Match", read.tag()).expect(412);
    api.delete(path).expect(428);

    assertThat(app.saved()).contains("targetValue: 5}", "# public");
  }

  @Test
  void anInvalidManifestIsRefusedFieldByField() throws IOException {
    app.manifests(ROUTE);
    String before = app.saved();
    String text = api.get(path, "Accept", "application/yaml").body();

    Answer refused =
        api.send("PUT", path, text.replace("port: 80", "port: 0"), "If-Match", "*").expect(422);

    assertThat(refused.type()).isEqualTo("application/problem+json");
    assertThat(refused.json().at("/problems").findValuesAsText("field"))
        .contains("spec.target.port");
    assertThat(app.saved()).isEqualTo(before);
  }

  @Test
  void nothingButOneWellNamedRouteCanBeWritten() {
    String route = ROUTE.replace("$NAME", app.name()).replace("$HOST", app.host());
    String deployment =
        "apiVersion: apps/v1\nkind: Deployment\nmetadata: {name: " + app.name() + "}\n";

    api.send("PUT", path, deployment).expect(422);
    api.send("PUT", path, route + "---\n" + deployment).expect(422);
    api.send("PUT", path, route.replace("name: " + app.name(), "name: ../out")).expect(422);
    api.send("PUT", "/routes/default/other", route).expect(422);

    assertThat(rouse.manifests().resolve(app.name() + ".yaml")).doesNotExist();
    assertThat(rouse.manifests().resolve("../out.yaml")).doesNotExist();
  }

  @Test
  void aPageInAConfigMapIsSavedThereAndServed() throws IOException {
    app.manifests(
        ROUTE.replace(
                "labels: {team: kept}",
                "annotations: {rouse.dev/maintenancePageConfigMapRef: $NAME}")
            + "---\napiVersion: v1\nkind: ConfigMap\nmetadata: {name: $NAME}\ndata:\n  other: kept\n");
    String page = path + "/pages/maintenance";
    Answer read = api.get(page).expect(200);

    api.send(
            "PUT",
            page,
            "{\"body\": \"<p>Später</p>\", \"status\": 200, \"enabled\": true}",
            "If-Match",
            read.tag())
        .expect(200);

    assertThat(app.get(Door.EDGE, "/"))
        .returns(200, HttpResponse::statusCode)
        .returns("<p>Später</p>", HttpResponse::body);
    assertThat(app.saved())
        .contains("data:\n  other: kept\n  maintenancePageBody: <p>Später</p>\n");
    api.send("PUT", page, "<p>Mine</p>", "If-Match", read.tag()).expect(412);
    api.send("PUT", page, "<" + "p".repeat(256 * 1024), "If-Match", "*").expect(422);
  }

  @Test
  void endingMaintenanceEndsAWindowThatHasBegun() {
    app.route("rouse.dev/maintenanceWindow: 2020-01-01T00:00:00Z/2999-01-01T00:00:00Z", "").wake();
    assertThat(app.get(Door.EDGE, "/").statusCode()).isEqualTo(503);

    api.delete(path + "/maintenance").expect(204);

    assertThat(app.get(Door.EDGE, "/").body()).isEqualTo("hello");
  }

  @Test
  void theStreamTellsOfChangesAndStatesAndResumes() throws IOException {
    app.route();
    api.send("PUT", path + "/maintenance", "").expect(204);
    long change = api.get("/activity").json().get(0).path("id").asLong();

    try (InputStream stream =
        api.request("/events", "Last-Event-ID", String.valueOf(change - 1))
            .get(InputStream.class)) {
      Iterator<String> own =
          new BufferedReader(new InputStreamReader(stream, UTF_8))
              .lines()
              .filter(line -> line.contains('"' + app.name() + '"'))
              .iterator();
      assertThat(own.next()).contains("switched maintenance on");
      Project.eventually()
          .until(() -> !api.get(path + "/metrics").json().path("samples").isEmpty());
      api.delete(path + "/maintenance").expect(204);
      String line = own.next();
      while (!line.contains("\"asleep\"")) {
        line = own.next();
      }
      assertThat(line).contains("\"type\":\"state\"");
    }
  }

  @Test
  void theTesterWakesNothing() {
    app.route();

    assertThat(api.get("/test?url=" + app.host()).json().path("winner").asText())
        .isEqualTo(app.key());
    assertThat(app.requests()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "/nothing, 404",
    "/routes/no/such, 404",
    "/routes/no/such/metrics, 404",
    "/routes?page=x, 400",
    "/routes?sort=x, 400",
    "/pages/x, 404",
    "/test, 400"
  })
  void everyErrorIsAProblemDocument(String wrong, int status) {
    Answer answer = api.get(wrong).expect(status);

    assertThat(answer.type()).isEqualTo("application/problem+json");
    assertThat(answer.json().path("detail").asText()).isNotEmpty().doesNotContain("Exception");
  }
}
