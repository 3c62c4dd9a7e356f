package dev.rouse.standalone;

import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The run whose classes {@code rouse cache-classes} saves: a proxy starts on loopback, is probed,
 * and stops. It reads no setting of the user's, so it reaches no cluster and no collector.
 */
public final class TrainingRun {
  private static final String MANIFESTS =
      """
      apiVersion: v1
      kind: Service
      metadata: {name: app}
      spec: {ports: [{port: 80}]}
      ---
      apiVersion: http.keda.sh/v1beta1
      kind: InterceptorRoute
      metadata: {name: app}
      spec:
        target: {service: app, port: 80}
        rules: [{hosts: [app.invalid]}]
        scalingMetric: {concurrency: {targetValue: 1}}
      """;

  private TrainingRun() {}

  /** Takes an empty folder to work in. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Path.of(arguments[0]);
    Path manifests = Files.createDirectory(folder.resolve("manifests"));
    Files.writeString(manifests.resolve("app.yaml"), MANIFESTS);
    Map<String, String> values = freePorts();
    values.put(ServerSettings.STATE_DIR.name(), folder.resolve("state").toString());
    Settings settings = StandaloneSettings.read(folder, Optional.of(manifests.toString()), values);

    Lifecycle lifecycle = ProxyMain.start(settings);
    try {
      // ROUSE_WARM_UP's default bounds this wait.
      while (!lifecycle.notReady().isEmpty()) {
        Thread.sleep(20);
      }
      for (String path : List.of("/readyz", "/health", "/metrics")) {
        get(URI.create("http://127.0.0.1:" + settings.get(ServerSettings.ADMIN_PORT) + path));
      }
    } finally {
      lifecycle.shutDown();
    }
    System.exit(0);
  }

  private static Map<String, String> freePorts() throws IOException {
    try (ServerSocket traffic = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket admin = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Map<String, String> ports = new HashMap<>();
      ports.put(ServerSettings.PROXY_PORT.name(), Integer.toString(traffic.getLocalPort()));
      ports.put(ServerSettings.ADMIN_PORT.name(), Integer.toString(admin.getLocalPort()));
      return ports;
    }
  }

  private static void get(URI uri) throws IOException {
    try (InputStream body = uri.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      body.readAllBytes();
    }
  }
}
