package dev.rouse.cluster.controlplane;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The release, run as the chart describes it: with the pod's variables and readiness probe, its
 * ServiceAccount's token where a kubelet would mount it, and the installation read-only.
 */
final class RouseContainer implements Container {
  private static final HttpClient PROBES =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String ENTRYPOINT =
      """
      set -e
      home=${1%/bin/rouse}
      mount --bind -o ro "$home" "$home"
      mount -t tmpfs tmpfs /var/run
      mkdir -p /var/run/secrets/kubernetes.io
      ln -s "$2" /var/run/secrets/kubernetes.io/serviceaccount
      exec "$1" "$3"
      """;

  private final Pod pod;
  private final Api api;
  private final Program program;

  /** Runs {@code rouse} with that subcommand. */
  RouseContainer(Pod pod, String subcommand, ControlPlane plane, Path launcher, Path log)
      throws IOException {
    this.pod = pod;
    api = plane.api();
    Path directory = plane.directory().resolve(pod.name());
    Path account = Files.createDirectories(directory.resolve("serviceaccount"));
    Files.writeString(account.resolve("token"), token());
    Files.writeString(account.resolve("namespace"), pod.namespace());
    Files.copy(plane.credentials().authority(), account.resolve("ca.crt"));

    Map<String, String> environment = new HashMap<>();
    for (JsonNode variable : pod.container().path("env")) {
      environment.put(variable.path("name").asText(), valueOf(variable));
    }
    if (!Boolean.getBoolean("cluster.fullJit")) {
      // A short life leaves no time for the optimising compiler to pay off.
      environment.merge("ROUSE_JAVA_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    }
    environment.put("KUBERNETES_SERVICE_HOST", Network.API_SERVICE);
    environment.put("KUBERNETES_SERVICE_PORT", "443");
    // Pods share one network and one file system here, so each keeps to its own part.
    environment.put("ROUSE_BIND_ADDRESS", pod.address());
    environment.put("ROUSE_STATE_DIR", directory.resolve("state").toString());
    List<String> command =
        List.of(
            "unshare",
            "--mount",
            "sh",
            "-c",
            ENTRYPOINT,
            "sh",
            launcher.toString(),
            account.toString(),
            subcommand);
    program = new Program(command, environment, log);
    program.start();
  }

  private String token() {
    String account = pod.manifest().at("/spec/serviceAccountName").asText();
    String path = pod.pathOf("serviceaccounts", account) + "/token";
    return api.create(path, "spec: {expirationSeconds: 86400}").at("/status/token").asText();
  }

  private String valueOf(JsonNode variable) {
    JsonNode secret = variable.at("/valueFrom/secretKeyRef");
    if (secret.isObject()) {
      JsonNode data = api.get(pod.pathOf("secrets", secret.path("name").asText())).path("data");
      byte[] value =
          Base64.getDecoder().decode(data.required(secret.path("key").asText()).asText());
      return new String(value, StandardCharsets.UTF_8);
    }
    return switch (variable.at("/valueFrom/fieldRef/fieldPath").asText()) {
      case "" -> variable.path("value").asText();
      case "metadata.name" -> pod.name();
      case "metadata.namespace" -> pod.namespace();
      case "status.podIP" -> pod.address();
      default -> throw new IllegalArgumentException("Cannot resolve " + variable);
    };
  }

  /** For a Job's pod. */
  boolean succeeds() throws InterruptedException {
    return program.awaitExit() == 0;
  }

  @Override
  public boolean isReady() throws InterruptedException {
    program.start();
    JsonNode probe = pod.container().at("/readinessProbe/httpGet");
    int port =
        pod.container()
            .path("ports")
            .valueStream()
            .filter(candidate -> candidate.path("name").equals(probe.path("port")))
            .findFirst()
            .orElseThrow()
            .path("containerPort")
            .asInt();
    URI url = URI.create("http://" + pod.address() + ":" + port + probe.path("path").asText());
    try {
      HttpRequest request = HttpRequest.newBuilder(url).timeout(Duration.ofSeconds(5)).build();
      return PROBES.send(request, BodyHandlers.discarding()).statusCode() == 200;
    } catch (IOException notListening) {
      return false;
    }
  }

  @Override
  public long pid() {
    return program.pid();
  }

  @Override
  public void crash() throws InterruptedException {
    program.stop(Duration.ZERO);
  }

  @Override
  public void stop(Duration grace) throws InterruptedException {
    program.stop(grace);
  }
}
