package dev.rouse.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.endpoints.Address;
import dev.rouse.endpoints.Service;
import dev.rouse.endpoints.Services;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.Problem;
import dev.rouse.platform.Fleet.Peer;
import dev.rouse.testing.FakeClock;
import dev.rouse.testing.TestRoute;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Replicas of Rouse in one thread, on one fake clock, that read the same manifests. */
public final class TestFleet {
  public static final Duration TICK = Duration.ofMillis(500);

  public final FakeClock clock = new FakeClock();
  public final Services services = new Services(true);

  final Map<Address, TestServer> byAddress = new LinkedHashMap<>();
  final List<TestServer> servers = new ArrayList<>();
  private List<Manifest> manifests = List.of();
  private int ports;

  /** Starts a replica with those roles. */
  public TestServer start(String roles) {
    return start(roles, new Address("127.0.0.1", ++ports));
  }

  /** Replaces a replica by a new run at the same address. */
  public TestServer restart(TestServer old) {
    stop(old);
    return start(old.roles, old.address);
  }

  public void stop(TestServer server) {
    servers.remove(server);
    byAddress.remove(server.address);
    server.collector.stop();
  }

  public void apply(String yaml) {
    ManifestFile file = ManifestFile.parse("test.yaml", yaml.getBytes(UTF_8));
    assertThat(file.problems()).isEmpty();
    manifests = file.manifests();
    for (TestServer server : servers) {
      server.catalog.replaceAll(manifests, List.of(), next -> {});
      assertThat(server.catalog.snapshot().problems()).noneMatch(Problem::isError);
    }
  }

  /** Lists that many ready endpoints for the Service of that name. */
  public void ready(String name, int replicas) {
    List<Service.Endpoint> endpoints =
        IntStream.range(0, replicas)
            .mapToObj(i -> new Service.Endpoint("127.0.0.1", Map.of("", 8000 + i)))
            .toList();
    services.put(
        new Service(TestRoute.key(name), List.of(new Service.Port("", 80, "")), null, endpoints));
  }

  /** Lets half a second pass, and has every replica collect. */
  public void tick() {
    clock.advance(TICK);
    collect();
  }

  public void collect() {
    servers.forEach(server -> server.collector.collect());
  }

  public void run(Duration time) {
    for (long i = time.dividedBy(TICK); i > 0; i--) {
      tick();
    }
  }

  /** An InterceptorRoute for NAME.test; the metric and the annotations are YAML in flow style. */
  public static String route(String name, String metric, String annotations) {
    return """
        ---
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata: {name: %1$s, annotations: {%3$s}}
        spec:
          target: {service: %1$s, port: 80}
          rules: [{hosts: [%1$s.test]}]
          scalingMetric: {%2$s}
        """
        .formatted(name, metric, annotations);
  }

  List<Peer> peersOf(Address self) {
    return byAddress.entrySet().stream()
        .filter(entry -> entry.getValue().roles.contains("proxy"))
        .map(
            entry ->
                new Peer(
                    entry.getKey(),
                    entry.getKey().equals(self),
                    entry.getValue().ready,
                    entry.getValue().onlyNamespace))
        .toList();
  }

  private TestServer start(String roles, Address address) {
    TestServer server = new TestServer(this, roles, address);
    servers.add(server);
    byAddress.put(address, server);
    server.catalog.replaceAll(manifests, List.of(), next -> {});
    server.endpoint.start();
    if (server.collector.enabled(server.settings)) {
      server.collector.start();
    }
    return server;
  }
}
