package dev.rouse.reading;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.endpoints.Address;
import dev.rouse.endpoints.Backend;
import dev.rouse.endpoints.Replica;
import dev.rouse.endpoints.Services;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.manifest.Yaml;
import dev.rouse.route.ServicePort;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ServiceIndexTest {

  private static final ServicePort HTTP = new ServicePort.Named("web", "http");

  private final Services services = new Services(true);
  private final ServiceIndex index = new ServiceIndex(services);

  @Test
  void slicesMayComeBeforeTheirService() {
    index.put(slice("a", "web", "IPv4", "{addresses: [10.0.0.1, 10.0.0.9]}"));
    assertThat(services.target("default", HTTP)).isEmpty();

    index.put(service("clusterIP: 10.96.0.5"));

    Backend backend = services.target("default", HTTP).orElseThrow();
    assertThat(backend.appProtocol()).isEqualTo("kubernetes.io/h2c");
    assertThat(backend.replicas())
        .map(Replica::address)
        .containsExactly(new Address("10.0.0.1", 8080));
  }

  @Test
  void withoutEndpointsAFallbackIsDialledAtItsClusterIpUnlessItIsHeadless() {
    index.put(service("clusterIP: 10.96.0.5"));
    assertThat(hosts(services.fallback("default", HTTP))).containsExactly("10.96.0.5");

    index.put(service("clusterIP: None"));
    assertThat(hosts(services.fallback("default", HTTP))).isEmpty();
  }

  @Test
  void onlyReadyEndpointsThatAreNotTerminatingCount() {
    index.put(service("clusterIP: None"));
    index.put(
        slice(
            "a",
            "web",
            "IPv4",
            """
            {addresses: [10.0.0.1], conditions: {ready: true}},
            {addresses: [10.0.0.2], conditions: {ready: false, serving: true}},
            {addresses: [10.0.0.3], conditions: {ready: true, terminating: true}},
            {addresses: []}"""));

    assertThat(ready()).containsExactly("10.0.0.1");
  }

  @Test
  void aPodIsListedOnceAcrossFamiliesAndSlices() {
    index.put(service("ipFamilies: [IPv6, IPv4]"));
    index.put(slice("a", "web", "IPv4", "{addresses: [10.0.0.1]}"));
    index.put(slice("b", "web", "IPv6", "{addresses: ['fd00::1']}"));
    index.put(slice("c", "web", "IPv6", "{addresses: ['fd00::1']}"));

    assertThat(ready()).containsExactly("fd00::1");
  }

  @Test
  void aSliceThatIsRelabelledOrRemovedLeavesItsService() {
    Manifest second = slice("b", "web", "IPv4", "{addresses: [10.0.0.2]}");
    index.put(service(""));
    index.put(slice("a", "web", "IPv4", "{addresses: [10.0.0.1]}"));
    index.put(second);

    index.put(slice("a", "other", "IPv4", "{addresses: [10.0.0.1]}"));
    assertThat(ready()).containsExactly("10.0.0.2");
    index.remove(second.id());
    assertThat(ready()).isEmpty();
    index.remove(service("").id());
    assertThat(services.target("default", HTTP)).isEmpty();
  }

  @Test
  void anExternalNameIsAlwaysReady() {
    index.put(service("type: ExternalName, externalName: app.test"));

    assertThat(ready()).containsExactly("app.test");
  }

  private List<String> ready() {
    return hosts(services.target("default", HTTP));
  }

  private static List<String> hosts(Optional<Backend> backend) {
    return backend.orElseThrow().replicas().stream()
        .map(replica -> replica.address().host())
        .toList();
  }

  private static Manifest service(String more) {
    String ports =
        "[{name: http, port: 80, appProtocol: kubernetes.io/h2c}, {name: dns, port: 80, protocol: UDP}]";
    return Manifest.of(
        Kind.SERVICE,
        Yaml.parse("{metadata: {name: web}, spec: {ports: %s, %s}}".formatted(ports, more)),
        Origin.CLUSTER);
  }

  private static Manifest slice(String name, String service, String family, String endpoints) {
    String yaml =
        """
        {metadata: {name: %s, labels: {kubernetes.io/service-name: %s}}, addressType: %s,
         ports: [{name: http, port: 8080}], endpoints: [%s]}""";
    return Manifest.of(
        Kind.ENDPOINT_SLICE,
        Yaml.parse(yaml.formatted(name, service, family, endpoints)),
        Origin.CLUSTER);
  }
}
