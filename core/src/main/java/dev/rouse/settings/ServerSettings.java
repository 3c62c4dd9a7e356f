package dev.rouse.settings;

import static dev.rouse.settings.Format.DURATION;
import static dev.rouse.settings.Format.FLAG;
import static dev.rouse.settings.Format.PORT;
import static dev.rouse.settings.Format.TEXT;

import dev.rouse.endpoints.Address;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Settings of the server as a whole. */
public final class ServerSettings {
  private static final Format<Path> FOLDER = new Format<>("a folder's path", Path::of);
  private static final Format<Address> ADDRESS =
      new Format<>("hosts and ports such as 127.0.0.1:9090", text -> URI.create("//" + text))
          .where(uri -> uri.getHost() != null && uri.getPort() > 0 && uri.getPort() <= 65_535)
          .map(uri -> new Address(uri.getHost().replaceAll("[\\[\\]]", ""), uri.getPort()));

  public static final Setting<String> PLATFORM =
      Setting.derived(
          "ROUSE_PLATFORM",
          Format.oneOf("local", "kubernetes"),
          settings ->
              settings.text("KUBERNETES_SERVICE_HOST").isPresent() ? "kubernetes" : "local");
  public static final Setting<Set<Role>> ROLES =
      Setting.of("ROUSE_ROLES", Format.oneOf(Role.class).nonEmptySet(), "proxy,control,console");
  public static final Setting<Path> MANIFESTS_DIR =
      Setting.of("ROUSE_MANIFESTS_DIR", FOLDER, "manifests");
  public static final Setting<Path> STATE_DIR = Setting.of("ROUSE_STATE_DIR", FOLDER, ".rouse");
  public static final Setting<List<Address>> PEERS = Setting.of("ROUSE_PEERS", ADDRESS.list(), "");

  public static final Setting<Optional<Path>> LIBERTY_HOME =
      Setting.optional("ROUSE_LIBERTY_HOME", FOLDER);
  public static final Setting<Optional<String>> JAVA_OPTS =
      Setting.optional("ROUSE_JAVA_OPTS", TEXT);
  public static final Setting<String> BIND_ADDRESS =
      Setting.of("ROUSE_BIND_ADDRESS", TEXT, "127.0.0.1");
  public static final Setting<String> LOG_FORMAT =
      Setting.of("KEDIFY_PROXY_LOG_FORMAT", Format.oneOf("plaintext", "json"), "plaintext");

  public static final Setting<Integer> PROXY_PORT =
      Setting.of("KEDA_HTTP_PROXY_PORT", PORT, "8080");
  public static final Setting<Integer> PROXY_TLS_PORT =
      Setting.of("KEDA_HTTP_PROXY_TLS_PORT", PORT, "8443");
  public static final Setting<Integer> SERVLET_PORT =
      Setting.of("ROUSE_SERVLET_PORT", PORT, "8081");
  public static final Setting<Integer> ADMIN_PORT =
      Setting.of("KEDA_HTTP_ADMIN_PORT", PORT, "9090");
  public static final Setting<Integer> SCALER_PORT =
      Setting.of("KEDA_HTTP_SCALER_PORT", PORT, "9091");
  public static final Setting<Integer> CONSOLE_PORT =
      Setting.of("ROUSE_CONSOLE_PORT", PORT, "9080");
  public static final Setting<Optional<Integer>> METRICS_PORT =
      Setting.optional("OTEL_PROM_EXPORTER_PORT", PORT);
  public static final Setting<Boolean> METRICS_PORT_ENABLED =
      Setting.of("OTEL_PROM_EXPORTER_ENABLED", FLAG, "true");

  public static final Setting<Optional<String>> ADMIN_PASSWORD =
      Setting.optional("ROUSE_ADMIN_PASSWORD", TEXT);

  /** Gives a cluster time to stop sending traffic here; locally there is nothing to wait for. */
  public static final Setting<Duration> SHUTDOWN_DELAY =
      Setting.derived(
          "KEDA_HTTP_SHUTDOWN_DELAY", DURATION, settings -> isLocal(settings) ? "0s" : "5s");

  public static final Setting<Duration> DRAIN_TIMEOUT =
      Setting.of("KEDA_HTTP_DRAIN_TIMEOUT", DURATION, "30s");

  private ServerSettings() {}

  /** A second port for {@code /metrics}, if one is asked for. */
  public static Optional<Integer> metricsPort(Settings settings) {
    return settings
        .get(METRICS_PORT)
        .filter(
            port -> settings.get(METRICS_PORT_ENABLED) && !port.equals(settings.get(ADMIN_PORT)));
  }

  public static boolean isLocal(Settings settings) {
    return settings.get(PLATFORM).equals("local");
  }
}
