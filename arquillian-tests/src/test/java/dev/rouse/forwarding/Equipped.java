package dev.rouse.forwarding;

import com.sun.net.httpserver.HttpServer;
import dev.rouse.harness.App;
import dev.rouse.harness.Authority;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** One proxy with all that is off by default: TLS, the access log, traces and custom headers. */
final class Equipped {
  static final Authority AUTHORITY = new Authority();
  static final Path CERTIFICATES = Project.scratch("certificates");
  static final Queue<ResourceSpans> EXPORTED = new ConcurrentLinkedQueue<>();

  private static @Nullable Rouse rouse;

  private Equipped() {}

  /** Starts when first asked for, and stops with the tests. */
  static synchronized Rouse rouse() throws IOException {
    if (rouse == null) {
      AUTHORITY.issue("EC", "default.test", "127.0.0.1").write(file("tls.crt"), file("tls.key"));
      AUTHORITY
          .issue("RSA", "exact.wild.test")
          .write(file("store/a/x.pem"), file("store/a/x-key.pem"));
      AUTHORITY.issue("EC", "*.wild.test").write(file("store/wild.crt"), file("store/wild.key"));
      AUTHORITY.issue("EC", "renewed.test").write(file("store/new.crt"), file("store/new.key"));
      Files.createDirectories(file("authorities"));
      Files.writeString(file("authorities/ca.crt"), Authority.pem(AUTHORITY.root));
      Rouse server = new Rouse();
      if (server.isStandalone()) {
        // The tests run once on each host, and so once on each implementation of TLS.
        server.withoutNativeLibraries();
      }
      rouse =
          server
              .set("ROUSE_ROLES", "proxy")
              .set("KEDA_HTTP_PROXY_TLS_ENABLED", true)
              .set("KEDA_HTTP_PROXY_TLS_CERT_PATH", file("tls.crt"))
              .set("KEDA_HTTP_PROXY_TLS_KEY_PATH", file("tls.key"))
              .set("KEDA_HTTP_PROXY_TLS_CERT_STORE_PATHS", file("store"))
              .set("KEDA_HTTP_TLS_CA_DIRS", file("authorities"))
              .set("KEDA_HTTP_TLS_CIPHER_SUITES", "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256")
              .set("KEDA_HTTP_TLS_CURVE_PREFERENCES", "X25519,P-256")
              .set("KEDIFY_PROXY_ACCESS_LOG_TYPE", "json")
              .set("OTEL_EXPORTER_OTLP_TRACES_ENABLED", true)
              .set("OTEL_EXPORTER_OTLP_TRACES_PROTOCOL", "http/protobuf")
              .set("OTEL_EXPORTER_OTLP_ENDPOINT", "http://127.0.0.1:" + startCollector())
              .set("OTEL_BSP_SCHEDULE_DELAY", 100)
              .set("KEDA_HTTP_CUSTOM_INTERCEPTOR_REQUEST_HEADERS", "X-Zone:eu-1,X-Link:http://a:1")
              .set("KEDA_HTTP_CUSTOM_KEDIFY_PROXY_RESPONSE_HEADERS", "X-Served-By:rouse")
              .start();
    }
    return rouse;
  }

  /** A connection to the TLS port that asks for that name. */
  static SSLSocket connect(String name) throws Exception {
    int port = rouse().port("KEDA_HTTP_PROXY_TLS_PORT");
    SSLSocket socket =
        (SSLSocket)
            AUTHORITY
                .clientContext()
                .getSocketFactory()
                .createSocket(InetAddress.getLoopbackAddress(), port);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setServerNames(List.of(new SNIHostName(name)));
    socket.setSSLParameters(parameters);
    socket.setSoTimeout((int) Project.PATIENCE.toMillis());
    return socket;
  }

  static Path file(String name) {
    return CERTIFICATES.resolve(name);
  }

  private static int startCollector() throws IOException {
    HttpServer collector =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    collector.createContext(
        "/v1/traces",
        exchange -> {
          var request = ExportTraceServiceRequest.parseFrom(exchange.getRequestBody());
          EXPORTED.addAll(request.getResourceSpansList());
          App.reply(exchange, 200, "");
        });
    collector.start();
    return collector.getAddress().getPort();
  }
}
