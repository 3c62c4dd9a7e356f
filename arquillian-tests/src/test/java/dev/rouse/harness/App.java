package dev.rouse.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An app behind Rouse: a route and a Service with a name and host of their own, whose endpoints the
 * test makes ready or not. It starts with none, which is to say cold.
 */
public final class App implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Rouse rouse;
  private final String name = "app-" + COUNT.incrementAndGet();
  private final List<HttpServer> replicas = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private String protocol = "http";

  /** Writes nothing yet; call {@link #route} or {@link #manifests}. */
  public App(Rouse rouse) {
    this.rouse = rouse;
  }

  /** The name of the route and of the Service, whose port is 80, in namespace "default". */
  public String name() {
    return name;
  }

  public String host() {
    return name + ".test";
  }

  /** The route's key in {@code /queue}. */
  public String key() {
    return "default/" + name;
  }

  /** Sets the Service's {@code appProtocol}; call it first. */
  public App appProtocol(String appProtocol) {
    protocol = appProtocol;
    return this;
  }

  /** Applies a plain InterceptorRoute. */
  public App route() {
    return route("", "");
  }

  /**
   * Applies an InterceptorRoute.
   *
   * @param annotations lines of YAML, not indented
   * @param spec further lines of its spec, not indented
   */
  public App route(String annotations, String spec) {
    return manifests(
        """
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata:
          name: $NAME
        %s
        spec:
          target: {service: $NAME, port: 80}
          rules: [{hosts: [$HOST]}]
          scalingMetric: {concurrency: {targetValue: 100}}
        %s
        """
            .formatted(
                annotations.isBlank() ? "" : "  annotations:\n" + annotations.indent(4),
                spec.indent(2)));
  }

  /** Applies any manifests, with $NAME and $HOST filled in, and the app's Service. */
  public App manifests(String yaml) {
    String service =
        """
        apiVersion: v1
        kind: Service
        metadata: {name: $NAME}
        spec:
          ports: [{name: http, port: 80, appProtocol: %s}]
        ---
        """
            .formatted(protocol);
    rouse.apply(name + ".yaml", (service + yaml).replace("$NAME", name).replace("$HOST", host()));
    return this;
  }

  /** The file of those manifests, as it is now. */
  public String saved() throws IOException {
    return Files.readString(rouse.manifests().resolve(name + ".yaml"));
  }

  /** Starts a replica that answers 200 "hello", and makes it the only ready endpoint. */
  public App wake() {
    return wake(exchange -> reply(exchange, 200, "hello"));
  }

  /** Starts a replica with that handler, and makes it the only ready endpoint. */
  public App wake(HttpHandler handler) {
    return ready(listen(FreePorts.next(), handler));
  }

  /** Starts a replica that is not listed yet, and returns its port. */
  public int listen(int port, HttpHandler handler) {
    try {
      HttpServer server =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 4096);
      server.createContext("/", handler);
      server.setExecutor(threads);
      server.start();
      replicas.add(server);
      return port;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Lists exactly these loopback ports as ready, whatever listens there. None makes it cold. */
  public App ready(int... ports) {
    return endpoints("{ready: true}", ports);
  }

  /** Lists exactly these ports with those conditions, such as {@code {ready: false}}. */
  public App endpoints(String conditions, int... ports) {
    StringBuilder slices = new StringBuilder();
    for (int port : ports.length == 0 ? new int[] {80} : ports) {
      String endpoint = "{addresses: [127.0.0.1], conditions: " + conditions + "}";
      slices.append(
          """
          ---
          apiVersion: discovery.k8s.io/v1
          kind: EndpointSlice
          metadata:
            name: %1$s-%2$d
            labels: {kubernetes.io/service-name: %1$s}
          addressType: IPv4
          ports: [{name: http, port: %2$d}]
          endpoints: [%3$s]
          """
              .formatted(name, port, ports.length == 0 ? "" : endpoint));
    }
    rouse.apply(name + "-endpoints.yaml", slices.toString());
    return this;
  }

  public HttpRequest.Builder request(Door door, String path) {
    return rouse.request(door, host(), path);
  }

  public HttpResponse<String> get(Door door, String path) {
    return rouse.get(door, host(), path);
  }

  /** The requests held or being forwarded now. */
  public long inFlight() {
    return rouse.queue().required(key()).required("Concurrency").asLong();
  }

  /** The requests counted so far. */
  public long requests() {
    return rouse.queue().required(key()).required("RequestCount").asLong();
  }

  public void awaitInFlight(long expected) {
    Project.eventually().untilAsserted(() -> assertThat(inFlight()).isEqualTo(expected));
  }

  /** Ends an exchange with that text. */
  public static void reply(HttpExchange exchange, int status, String body) throws IOException {
    try (exchange) {
      byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
      exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() {
    rouse.delete(name + ".yaml");
    rouse.delete(name + "-endpoints.yaml");
    replicas.forEach(replica -> replica.stop(0));
    threads.shutdownNow();
  }
}
