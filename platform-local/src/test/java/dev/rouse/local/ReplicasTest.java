package dev.rouse.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.endpoints.Address;
import dev.rouse.endpoints.Replica;
import dev.rouse.endpoints.Services;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.platform.Workload;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.ServicePort;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The platform with real processes. */
class ReplicasTest {
  private static final Workload WEB = deployment("web");
  private static final ServicePort PORT = new ServicePort.Numbered("web", 8080);
  private static final String SAMPLE_APP =
      "command: [java, -XX:TieredStopAtLevel=1, -cp, '%s', %s, $(PORT)]\n"
          .formatted(Path.of("target/test-classes").toAbsolutePath(), SampleApp.class.getName());

  @TempDir private Path root;
  private final Services services = new Services(true);
  private LocalPlatform platform;

  @AfterEach
  void stop() {
    if (platform != null) {
      platform.stop();
    }
  }

  @Test
  void aReplicaGetsItsPortEnvironmentAndFolder() throws IOException {
    Files.createDirectory(root.resolve("my app"));
    start(
        Samples.app(
            1,
            30,
            """
            command: [sh, -c, 'printf "%s\\n" "$PORT" "$URL" "$@" > seen; mv seen said; exec sleep 600', sh]
            args: ['a b; $HOME', $(URL)/x, $$(PORT), $(UNKNOWN)]
            env: [{name: PORT, value: 80}, {name: URL, value: 'http://h:$(PORT)'}]
            workingDir: my app
            readinessProbe: {exec: {command: [test, -f, said]}}
            """));

    int port = awaitReady(1).get(0).port();

    assertThat(Files.readAllLines(root.resolve("my app/said")))
        .containsExactly(
            "" + port,
            "http://h:" + port,
            "a b; $HOME",
            "http://h:" + port + "/x",
            "$(PORT)",
            "$(UNKNOWN)");
  }

  @Test
  void withoutAProbeAReplicaIsReadyOnceItsPortAccepts() throws IOException {
    start(Samples.app(0, 30, SAMPLE_APP));
    assertThat(platform.workloads().scale(WEB)).contains(0);

    platform.workloads().resize(WEB, 2);

    for (Address address : awaitReady(2)) {
      new Socket(address.host(), address.port()).close();
    }
    assertThat(platform.workloads().scale(WEB)).contains(2);
    assertThat(platform.workloads().scale(deployment("other"))).isEmpty();
  }

  @Test
  void anHttpProbeDecidesReadinessBothWays() throws IOException {
    String probe =
        "readinessProbe: {httpGet: {path: /healthz, httpHeaders: [{name: X-Probe, value: 'yes'}]}, periodSeconds: 1, failureThreshold: 1, timeoutSeconds: 30}";
    start(Samples.app(1, 30, SAMPLE_APP + probe));
    eventually().untilAsserted(() -> assertThat(output()).content().contains("probed\nprobed\n"));
    assertThat(ready()).isEmpty();

    Files.createFile(root.resolve("healthy"));
    awaitReady(1);
    Files.delete(root.resolve("healthy"));
    awaitReady(0);
  }

  @Test
  void aReplicaThatDiesIsReplaced() throws IOException {
    start(Samples.app(1, 30, shell("exec sleep 600")));
    ProcessHandle first = process(awaitReady(1).get(0));

    first.destroyForcibly();

    eventually().ignoreExceptions().until(() -> process(ready().get(0)).pid() != first.pid());
  }

  @Test
  void aCrashLoopBacksOffAndSaysWhatTheProcessLastSaid() throws IOException {
    List<String> lines = new CopyOnWriteArrayList<>();
    Logger log = Logger.getLogger(Supervisor.class.getName());
    log.setFilter(entry -> !lines.add(entry.getMessage()));
    try {
      start(Samples.app(1, 30, "command: [sh, -c, 'echo no database; exit 3']"));
      eventually().until(() -> lines.size() >= 3);
    } finally {
      log.setFilter(null);
    }

    assertThat(lines.get(0)).contains("default/web exited with status 3 after \"no database\"");
    assertThat(lines.subList(0, 3))
        .map(line -> line.replaceAll(".* ", ""))
        .containsExactly("100ms", "200ms", "400ms");
  }

  @Test
  void aRetiredReplicaLeavesRoutingAndIsSignalledOnlyAfterItsRequests() throws IOException {
    start(Samples.app(1, 600, shell("trap \"touch terminated; exit\" TERM; up; sleep 600 & wait")));
    ProcessHandle old = process(awaitReady(1).get(0));
    Replica request = services.target("default", PORT).orElseThrow().acquire(1, 0);

    platform.workloads().resize(WEB, 0);
    awaitReady(0);
    platform.workloads().resize(WEB, 1);
    awaitReady(1);
    assertThat(old.isAlive()).isTrue();
    assertThat(root.resolve("terminated")).doesNotExist();

    request.release();
    eventually().until(() -> !old.isAlive());
    assertThat(root.resolve("terminated")).exists();
  }

  @Test
  void whatIgnoresSigtermIsKilledAfterTheGracePeriodChildrenIncluded() throws IOException {
    start(Samples.app(1, 1, shell("trap \"\" TERM; sleep 600 & up; wait")));
    List<ProcessHandle> members = ProcessTree.members(process(awaitReady(1).get(0)));
    assertThat(members).hasSizeGreaterThan(1);

    platform.stop();
    platform = null;

    eventually().until(() -> members.stream().noneMatch(ProcessTree::isRunning));
    assertThat(root.resolve("state/replicas")).isEmptyDirectory();
  }

  @Test
  void aChildHasTheGracePeriodAlthoughItsParentEndsAtOnce() throws IOException {
    start(
        Samples.app(
            1,
            600,
            shell("(trap \"sleep 0.3; touch finished; exit\" TERM; sleep 600 & up; wait) & wait")));
    awaitReady(1);

    platform.workloads().resize(WEB, 0);

    eventually().until(() -> Files.exists(root.resolve("finished")));
  }

  @Test
  void anEditedCommandReplacesAReplicaOnlyOnceTheNewOneIsReady() throws IOException {
    start(Samples.app(1, 30, shell("exec sleep 600")));
    Address old = awaitReady(1).get(0);

    write(
        Samples.app(
            1,
            30,
            shell("touch started; until [ -f go ]; do sleep 0.05; done; up; exec sleep 600")));
    eventually().until(() -> Files.exists(root.resolve("started")));
    assertThat(ready()).containsExactly(old);
    ProcessHandle oldProcess = process(old);

    Files.createFile(root.resolve("go"));
    eventually().until(() -> !oldProcess.isAlive());
    assertThat(ready()).hasSize(1).doesNotContain(old);
  }

  @Test
  void anEditKeepsTheAutoscalersSizeAndADeletionStopsEverything() throws IOException {
    String app = Samples.app(0, 30, shell("exec sleep 600"));
    start(app);
    platform.workloads().resize(WEB, 2);
    List<Address> addresses = awaitReady(2);
    List<ProcessHandle> processes = List.of(process(addresses.get(0)), process(addresses.get(1)));

    write(app.replace("8080}", "8080, appProtocol: h2c}"));
    eventually()
        .until(() -> services.target("default", PORT).orElseThrow().appProtocol().equals("h2c"));
    assertThat(ready()).isEqualTo(addresses);

    Files.delete(root.resolve("app.yaml"));
    eventually().until(() -> processes.stream().noneMatch(ProcessHandle::isAlive));
    assertThat(platform.workloads().scale(WEB)).isEmpty();
  }

  /** A script that is ready once it has called "up", which it does first unless it says when. */
  private static String shell(String script) {
    return """
        command: [sh, -c, 'up() { echo $$$$ > $PORT; }; %s']
        readinessProbe: {exec: {command: [test, -s, $(PORT)]}, timeoutSeconds: 30}
        """
        .formatted(script.contains("up;") ? script : "up; " + script);
  }

  private ProcessHandle process(Address address) throws IOException {
    String pid = Files.readString(root.resolve(String.valueOf(address.port()))).strip();
    return ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
  }

  private Path output() {
    return root.resolve("state/logs/replicas/default/web.log");
  }

  private void start(String yaml) throws IOException {
    write(yaml);
    Settings settings =
        Settings.of(
            Map.of(
                "ROUSE_MANIFESTS_DIR",
                root.toString(),
                "ROUSE_STATE_DIR",
                root.resolve("state").toString()));
    platform =
        new LocalPlatform(
            settings,
            new Catalog(new LiveRoutes(services, settings, Clock.systemUTC())),
            services,
            new ManifestParser());
    platform.start();
  }

  private void write(String yaml) throws IOException {
    Files.writeString(root.resolve("app.yaml"), yaml);
  }

  private List<Address> ready() {
    return services.target("default", PORT).orElseThrow().replicas().stream()
        .map(Replica::address)
        .toList();
  }

  private List<Address> awaitReady(int count) {
    return eventually().until(this::ready, addresses -> addresses.size() == count);
  }

  private static ConditionFactory eventually() {
    return await().pollInterval(Duration.ofMillis(20)).atMost(Duration.ofSeconds(60));
  }

  private static Workload deployment(String name) {
    return new Workload(new ObjectKey("default", name), "apps/v1", "Deployment");
  }
}
