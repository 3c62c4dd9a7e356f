package dev.rouse.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rouse.harness.Commands;
import dev.rouse.harness.Door;
import dev.rouse.harness.FreePorts;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code rouse proxy} as its operator sees it, beside the EAR. The traffic tests cover the rest.
 */
class StandaloneProxyIT {
  private static final Path CLASSES = Project.scratch("classes").resolve("loaded.log");
  private static final Rouse PROXY = new Rouse().standalone();

  @BeforeAll
  static void start() {
    PROXY
        .set("ROUSE_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xlog:class+load:file=" + CLASSES)
        .set("KEDIFY_PROXY_LOG_FORMAT", "json")
        .set("OTEL_PROM_EXPORTER_PORT", FreePorts.next())
        .start();
  }

  @AfterAll
  static void stop() {
    PROXY.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/livez",
        "/readyz",
        "/health",
        "/health/live",
        "/health/ready",
        "/health/started",
        "/other"
      })
  void answersAProbeAsTheEarDoes(String path) {
    HttpResponse<String> ours = PROXY.admin(path);
    HttpResponse<String> ears = Rouse.shared().admin(path);

    assertThat(ours.statusCode()).isEqualTo(ears.statusCode());
    assertThat(ours.body()).isEqualTo(ears.body());
  }

  @Test
  void hasTheMetricsOfTheEarButTheScalersOnBothPorts() throws IOException {
    String ours = PROXY.admin("/metrics").body();
    String ears = Rouse.shared().admin("/metrics").body();

    assertThat(types(ours)).contains("# TYPE gc_total counter").isEqualTo(types(ears));
    assertThat(ours).contains("\nrouse_ready 1\n", "\ngc_total{name=\"Copy\"} ");
    assertThat(ours).containsPattern("\nmemory_usedHeap_bytes [1-9]\\d{6,}\n");
    assertThat(RawClient.get(PROXY.port("OTEL_PROM_EXPORTER_PORT"), "localhost", "/metrics"))
        .contains("rouse_ready 1");
  }

  @Test
  void logsOnlyItsOwnLinesAndWarmsUpBeforeItIsReady() throws IOException {
    for (String line : PROXY.log().lines().toList()) {
      JsonNode record = new ObjectMapper().readTree(line);
      assertThat(record.path("logger").asText()).as(line).startsWith("dev.rouse.");
      assertThat(record.path("level").asText()).as(line).isEqualTo("INFO");
    }
    assertThat(PROXY.log())
        .containsPattern("(?s)Warmed the edge up with [1-9]\\d* requests.*Rouse is ready")
        .doesNotContain("servlet", "Console");
  }

  @Test
  void takesItsClassesFromTheArchiveAndLoadsNoneOfAContainerOrACluster() throws IOException {
    assertThat(Files.readAllLines(CLASSES))
        .anyMatch(line -> line.contains(" dev.rouse.admission.Interceptor source: shared objects"))
        .noneMatch(
            Pattern.compile(" (jakarta|com\\.ibm|io\\.kubernetes|okhttp3|io\\.grpc)\\.")
                .asPredicate());
  }

  @Test
  void aCopyOfTheReleaseIgnoresTheArchiveInSilenceAndTakesTheUsersCollector(@TempDir Path copy) {
    for (String folder : List.of("bin", "cache", "config", "rouse.ear")) {
      Commands.run("cp", "-Rp", Project.RELEASE.resolve(folder).toString(), copy.toString());
    }
    try (Rouse moved = new Rouse().standalone().launcher(copy.resolve("bin/rouse").toString())) {
      moved.set("ROUSE_JAVA_OPTS", " -XX:TieredStopAtLevel=1   -XX:+UseG1GC ").start();

      assertThat(moved.get(Door.EDGE, "nobody.test", "/").statusCode()).isEqualTo(404);
      assertThat(moved.admin("/metrics").body()).contains("gc_total{name=\"G1 ");
      assertThat(moved.log().lines()).allMatch(line -> line.matches("(\\d{4}-| ).*"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ROUSE_ROLES             | proxy,control | has only the proxy role
          ROUSE_EDGE_ENABLED      | false         | has no servlet
          KEDA_HTTP_DRAIN_TIMEOUT | soon          | Use a duration
          ROUSE_STATE_DIR         | /dev/null/a   | Cannot write to
          """)
  void aSettingThatCannotWorkIsOneLine(String setting, String value, String reason) {
    assertThat(refusal(new Rouse().standalone().set(setting, value))).contains(setting, reason);
  }

  @Test
  void aPortInUseIsOneLine() {
    int port = PROXY.port(Door.EDGE);
    assertThat(refusal(new Rouse().standalone().set("KEDA_HTTP_ADMIN_PORT", port)))
        .contains("Port " + port + " is in use", "KEDA_HTTP_ADMIN_PORT");
  }

  @Test
  void aPartThatCannotStartIsOneLine() {
    Rouse rouse = new Rouse().standalone().set("KEDA_HTTP_TLS_MIN_VERSION", "1.3");
    assertThat(refusal(rouse.set("KEDA_HTTP_TLS_MAX_VERSION", "1.2")))
        .contains("ERROR Rouse cannot start. KEDA_HTTP_TLS_MIN_VERSION is above");
  }

  @Test
  void aStateFolderIsSharedWithNoOtherRouseOfEitherKind() {
    assertThat(
            List.of(
                new Rouse().standalone().set("ROUSE_STATE_DIR", PROXY.state()),
                new Rouse().standalone().set("ROUSE_STATE_DIR", Rouse.shared().state()),
                new Rouse().set("ROUSE_STATE_DIR", PROXY.state())))
        .allSatisfy(second -> assertThat(refusal(second)).contains("Another Rouse runs in"));
  }

  private static String refusal(Rouse rouse) {
    try (rouse) {
      assertThat(rouse.launch().process().awaitExit()).isEqualTo(1);
      assertThat(rouse.log()).hasLineCount(1).contains("Rouse cannot start. ");
      return rouse.log();
    }
  }

  private static List<String> types(String scrape) {
    return scrape.lines().filter(line -> line.matches("# TYPE (?!scaler_).*")).sorted().toList();
  }
}
