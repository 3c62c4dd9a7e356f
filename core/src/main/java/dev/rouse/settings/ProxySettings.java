package dev.rouse.settings;

import static dev.rouse.settings.Format.COUNT;
import static dev.rouse.settings.Format.DURATION;
import static dev.rouse.settings.Format.FLAG;
import static dev.rouse.settings.Format.TEXT;

import dev.rouse.headers.CustomHeader;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Quantities;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Settings of the request path. A timeout of zero is off. */
public final class ProxySettings {
  public static final Setting<Boolean> EDGE_ENABLED =
      Setting.of("ROUSE_EDGE_ENABLED", FLAG, "true");

  public static final Setting<Duration> WARM_UP = Setting.of("ROUSE_WARM_UP", DURATION, "30s");

  public static final Setting<Duration> REQUEST_TIMEOUT =
      Setting.of("KEDA_HTTP_REQUEST_TIMEOUT", DURATION, "0s");
  public static final Setting<Duration> READINESS_TIMEOUT =
      Setting.overridable("KEDA_HTTP_READINESS_TIMEOUT", "0s", "KEDA_CONDITION_WAIT_TIMEOUT");
  public static final Setting<Duration> RESPONSE_HEADER_TIMEOUT =
      Setting.overridable(
          "KEDA_HTTP_RESPONSE_HEADER_TIMEOUT", "300s", "KEDA_RESPONSE_HEADER_TIMEOUT");
  public static final Setting<Duration> CONNECT_TIMEOUT =
      Setting.of("KEDA_HTTP_CONNECT_TIMEOUT", DURATION, "500ms");

  public static final Setting<Duration> HEADER_TIMEOUT =
      Setting.of("ROUSE_HEADER_TIMEOUT", Format.PERIOD, "10s");
  public static final Setting<Duration> IDLE_TIMEOUT =
      Setting.of("ROUSE_IDLE_TIMEOUT", Format.PERIOD, "15m");
  public static final Setting<Duration> STALL_TIMEOUT =
      Setting.of("ROUSE_STALL_TIMEOUT", Format.PERIOD, "60s");

  /** In bytes. Without it, the budget follows from the heap and the container. */
  public static final Setting<Optional<Long>> MEMORY_BUDGET =
      Setting.optional(
          "ROUSE_MEMORY_BUDGET",
          new Format<>("a size of 1Mi or more, such as 256Mi", Quantities::parse)
              .map(size -> size.toBigInteger().longValueExact())
              .where(bytes -> bytes >= 1 << 20));

  public static final Setting<Integer> MAX_HEADER_BYTES =
      Setting.of(
          "ROUSE_MAX_HEADER_BYTES",
          Format.integer("a number of bytes from 1024 to 1048576", 1024, 1 << 20),
          "65536");

  public static final Setting<Integer> MAX_IDLE_CONNS =
      Setting.of("KEDA_HTTP_MAX_IDLE_CONNS", COUNT, "0");
  public static final Setting<Integer> MAX_IDLE_CONNS_PER_HOST =
      Setting.of("KEDA_HTTP_MAX_IDLE_CONNS_PER_HOST", COUNT, "200");
  public static final Setting<Integer> MAX_HELD_PER_ROUTE =
      Setting.of("KEDA_HTTP_COLD_START_MAX_PENDING_REQUESTS", COUNT, "10000");
  public static final Setting<Integer> MAX_HELD =
      Setting.of("ROUSE_MAX_PENDING_REQUESTS", COUNT, "20000");

  public static final Setting<Boolean> COLD_START_HEADER =
      Setting.of("KEDA_HTTP_ENABLE_COLD_START_HEADER", FLAG, "true");
  public static final Setting<Boolean> DIRECT_POD_ROUTING =
      Setting.of("KEDA_HTTP_DIRECT_POD_ROUTING", FLAG, "true");
  public static final Setting<Boolean> LOG_REQUESTS =
      Setting.of("KEDA_HTTP_LOG_REQUESTS", FLAG, "false");
  public static final Setting<Optional<String>> ACCESS_LOG_TYPE =
      Setting.optional("KEDIFY_PROXY_ACCESS_LOG_TYPE", Format.oneOf("plaintext", "json"));
  public static final Setting<Boolean> TRACES_ENABLED =
      Setting.of("OTEL_EXPORTER_OTLP_TRACES_ENABLED", FLAG, "false");
  public static final Setting<String> TRACES_PROTOCOL =
      Setting.of(
          "OTEL_EXPORTER_OTLP_TRACES_PROTOCOL",
          Format.oneOf("console", "http/protobuf", "grpc"),
          "console");
  public static final Setting<Optional<String>> PROBE_PATH =
      Setting.optional(
          "ROUSE_PROBE_PATH",
          new Format<>("a path such as /healthz", TEXT.parser())
              .where(path -> path.startsWith("/")));

  public static final Setting<ObjectKey> DEFAULT_PAGES =
      Setting.of("ROUSE_DEFAULT_PAGES", Format.OBJECT_KEY, "default/rouse-pages");

  public static final Setting<List<CustomHeader>> REQUEST_HEADERS = custom("INTERCEPTOR_REQUEST");
  public static final Setting<List<CustomHeader>> RESPONSE_HEADERS = custom("INTERCEPTOR_RESPONSE");
  public static final Setting<List<CustomHeader>> FLEET_REQUEST_HEADERS =
      custom("KEDIFY_PROXY_REQUEST");
  public static final Setting<List<CustomHeader>> FLEET_RESPONSE_HEADERS =
      custom("KEDIFY_PROXY_RESPONSE");

  private ProxySettings() {}

  private static Setting<List<CustomHeader>> custom(String where) {
    Format<CustomHeader> header =
        new Format<>(
            "name:value, without Host, Content-Length or hop-by-hop headers", CustomHeader::parse);
    return Setting.of("KEDA_HTTP_CUSTOM_" + where + "_HEADERS", header.list(), "");
  }
}
