package dev.rouse.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The packaged product on the local platform. Most tests use the {@link #shared} one, and keep
 * apart by their own names and hosts.
 *
 * <p>The traffic tests run twice. The second time {@code -Drouse.command=proxy} makes every server
 * {@link #standalone}, and the cases for the servlet are skipped.
 */
public final class Rouse implements AutoCloseable {
  /** Of the user {@code admin}. */
  public static final String PASSWORD = "only-for-tests";

  // Further ways into the shared server's console. A test starts the provider on that port.
  public static final String VIEWER_PASSWORD = "only-for-looking";
  public static final String TOKEN = "an-operator-token-only-for-tests";
  public static final int OPEN_ID_PORT = FreePorts.next();

  public static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static final ObjectMapper JSON = new ObjectMapper();
  private static @Nullable Rouse shared;

  private final Map<String, String> settings = RouseProcess.defaultSettings();
  private final Path folder = Project.scratch("rouse");
  private final Path manifests = folder.resolve("manifests");
  private List<String> launcher = List.of(Project.LAUNCHER.toString());
  private String subcommand = System.getProperty("rouse.command", "run");
  private @Nullable RouseProcess process;
  private int applied;

  /** A server of the test's own, not yet started. A start is slow, so prefer the shared one. */
  public Rouse() {
    try {
      Files.createDirectories(manifests);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Has every role, starts when first asked for, and stops with the tests. Never close it. */
  public static synchronized Rouse shared() {
    if (shared == null) {
      Rouse rouse = new Rouse().set("ROUSE_AUTOSCALER_SYNC_PERIOD", "500ms");
      rouse.set("ROUSE_VIEWER_PASSWORD", VIEWER_PASSWORD).set("ROUSE_OPERATOR_TOKEN", TOKEN);
      rouse.set("ROUSE_CONSOLE_URL", rouse.console("/"));
      rouse.set("ROUSE_OIDC_ISSUER", "http://localhost:" + OPEN_ID_PORT);
      rouse.set("ROUSE_OIDC_OPERATOR_GROUPS", "platform").set("ROUSE_OIDC_VIEWER_GROUPS", "staff");
      shared = rouse.start();
    }
    return shared;
  }

  /** Sets an environment variable for the next start. */
  public Rouse set(String name, Object value) {
    settings.put(name, value.toString());
    return this;
  }

  /** Starts with another command than the unpacked release's {@code bin/rouse}. */
  public Rouse launcher(String... command) {
    launcher = List.of(command);
    return this;
  }

  /** Starts as {@code rouse proxy}, with no application server. */
  public Rouse standalone() {
    subcommand = "proxy";
    return this;
  }

  public boolean isStandalone() {
    return subcommand.equals("proxy");
  }

  /** Starts on the JDK's transport and TLS, as where Netty's native libraries do not load. */
  public Rouse withoutNativeLibraries() {
    String options = " -Dio.netty.transport.noNative=true -Dio.netty.handler.ssl.noOpenSsl=true";
    settings.merge("ROUSE_JAVA_OPTS", options, String::concat);
    return this;
  }

  /** The ways in that this server has. */
  public List<Door> doors() {
    return isStandalone() ? List.of(Door.EDGE) : List.of(Door.values());
  }

  /** Starts, or starts again in the same folder and on the same ports, and waits for readiness. */
  public Rouse start() {
    return launch().awaitReady();
  }

  /** Starts without waiting, so that several servers can start at once. */
  public Rouse launch() {
    List<String> command = new ArrayList<>(launcher);
    command.add(subcommand);
    if (!"kubernetes".equals(settings.get("ROUSE_PLATFORM"))) {
      command.add(settings.getOrDefault("ROUSE_MANIFESTS_DIR", manifests.toString()));
    }
    process = new RouseProcess(command, settings, folder);
    return this;
  }

  public Rouse awaitReady() {
    try {
      Project.eventually()
          .atMost(Project.PATIENCE.multipliedBy(3))
          .failFast(() -> !process().isAlive())
          .until(() -> log().contains("Rouse is ready"));
    } catch (RuntimeException e) {
      close();
      throw new AssertionError("Rouse did not start in " + folder + ":\n" + log(), e);
    }
    return this;
  }

  public RouseProcess process() {
    return Objects.requireNonNull(process, "not started");
  }

  /** What the server has printed. Liberty's own log is under {@link #state}. */
  public String log() {
    return process().output();
  }

  public Path manifests() {
    return manifests;
  }

  public Path state() {
    return folder.resolve(".rouse");
  }

  /** The port of that setting, such as {@code KEDA_HTTP_SCALER_PORT}. */
  public int port(String setting) {
    return Integer.parseInt(settings.get(setting));
  }

  /** Skips the test if this server lacks the door. That works only on the test's own thread. */
  public void assumeHas(Door door) {
    assumeTrue(doors().contains(door), "rouse proxy has no servlet");
  }

  public int port(Door door) {
    assumeHas(door);
    return port(door.portSetting);
  }

  public URI uri(String portSetting, String path) {
    return URI.create("http://127.0.0.1:" + port(portSetting) + path);
  }

  public URI console(String path) {
    return uri("ROUSE_CONSOLE_PORT", path);
  }

  /** Replaces a file of manifests atomically, without waiting for the server. */
  public Rouse write(String file, String content) {
    try {
      Path draft = Files.writeString(Files.createTempFile(folder, "draft", ""), content);
      Files.move(draft, manifests.resolve(file), StandardCopyOption.ATOMIC_MOVE);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file of manifests and returns once the server has read it. */
  public void apply(String file, String content) {
    write(file, content).awaitReload();
  }

  /** Removes a file of manifests without waiting for the server. */
  public void delete(String file) {
    try {
      Files.deleteIfExists(manifests.resolve(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns once the server has read every change so far: a route written after them is live. */
  public synchronized void awaitReload() {
    String name = "applied-" + ++applied;
    write(
        "zz-harness.yaml",
        """
        apiVersion: v1
        kind: Service
        metadata: {name: none, namespace: harness}
        spec: {ports: [{port: 80}]}
        ---
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata: {name: %s, namespace: harness}
        spec:
          target: {service: none, port: 80}
          rules: [{hosts: [harness.invalid]}]
          scalingMetric: {concurrency: {targetValue: 1}}
        """
            .formatted(name));
    Project.eventually().until(() -> queue().has("harness/" + name));
  }

  /** A request for that host through that door, to add to and send. */
  public HttpRequest.Builder request(Door door, String host, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port(door) + path))
        .header("Host", host)
        .timeout(Project.PATIENCE);
  }

  public HttpResponse<String> get(Door door, String host, String path) {
    return send(request(door, host, path)).join();
  }

  public static CompletableFuture<HttpResponse<String>> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Fetches a path of the admin port. */
  public HttpResponse<String> admin(String path) {
    return send(HttpRequest.newBuilder(uri("KEDA_HTTP_ADMIN_PORT", path)).timeout(Project.PATIENCE))
        .join();
  }

  /** The reply of {@code /queue}. */
  public JsonNode queue() {
    try {
      return JSON.readTree(admin("/queue").body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    if (process != null) {
      process.close();
    }
  }
}
