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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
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

    assertThat(addresses(services)).containsExactly("[[fd00::1]:8080, 10.0.0.1:8080]");
  }

  @Test
  void theAddressesOfAPodAreJoinedByItsTargetRef() {
    index.put(service("ipFamilies: [IPv6, IPv4]"));
    index.put(slice("a", "web", "IPv4", pod("10.0.0.2", "two") + pod("10.0.0.1", "one")));
    index.put(slice("b", "web", "IPv6", pod("fd00::1", "one") + pod("fd00::2", "two")));

    assertThat(addresses(services))
        .containsExactly("[[fd00::1]:8080, 10.0.0.1:8080]", "[[fd00::2]:8080, 10.0.0.2:8080]");
    assertThat(services.target("default", HTTP).orElseThrow().pods()).isEqualTo(2);
  }

  @Test
  void aPodThatHasOnlyTheSecondFamilyIsServed() {
    index.put(service("ipFamilies: [IPv6, IPv4]"));
    index.put(slice("a", "web", "IPv4", pod("10.0.0.1", "old")));
    index.put(slice("b", "web", "IPv6", pod("fd00::2", "new")));

    assertThat(addresses(services)).containsExactly("[[fd00::2]:8080]", "[10.0.0.1:8080]");
  }

  @Test
  void withoutIpFamiliesOnlyATargetRefJoinsAddresses() {
    index.put(service(""));
    index.put(slice("a", "web", "IPv6", pod("fd00::1", "one") + "{addresses: ['fd00::2']}"));
    index.put(slice("b", "web", "IPv4", pod("10.0.0.1", "one") + "{addresses: [10.0.0.2]}"));

    assertThat(addresses(services))
        .containsExactly("[10.0.0.1:8080, [fd00::1]:8080]", "[10.0.0.2:8080]", "[[fd00::2]:8080]");
  }

  @Test
  void aPodKeepsItsCapWhenItsOtherSliceArrives() {
    index.put(service("ipFamilies: [IPv6, IPv4]"));
    index.put(slice("a", "web", "IPv4", pod("10.0.0.1", "one")));
    Replica first = services.target("default", HTTP).orElseThrow().acquire(1, 0);

    index.put(slice("b", "web", "IPv6", pod("fd00::1", "one")));

    Backend both = services.target("default", HTTP).orElseThrow();
    assertThat(both.acquire(1, 0)).isNull();
    first.release();
    assertThat(both.acquire(1, 0)).isNotNull();
  }

  @Test
  void withoutDirectRoutingBothClusterIpsAreOneReplica() {
    Services indirect = new Services(false);
    ServiceIndex joined = new ServiceIndex(indirect);
    joined.put(
        service(
            "ipFamilies: [IPv6, IPv4], clusterIP: 'fd96::5', clusterIPs: ['fd96::5', 10.96.0.5]"));
    joined.put(slice("a", "web", "IPv4", pod("10.0.0.1", "one")));
    Replica before = indirect.target("default", HTTP).orElseThrow().replicas().get(0);

    joined.put(slice("b", "web", "IPv6", pod("fd00::1", "one")));

    Backend backend = indirect.target("default", HTTP).orElseThrow();
    assertThat(addresses(indirect)).containsExactly("[[fd96::5]:80, 10.96.0.5:80]");
    assertThat(backend.replicas()).containsExactly(before);
    assertThat(backend.pods()).isEqualTo(1);
  }

  @Test
  void everyPodCountsOnceAndKeepsItsAddressesHoweverItIsSliced() {
    Random random = new Random(1);
    index.put(service("ipFamilies: [IPv4, IPv6]"));
    for (int round = 0; round < 50; round++) {
      List<String> expected = new ArrayList<>();
      String[] slices = {"", "", "", ""};
      for (int n = random.nextInt(8); n > 0; n--) {
        int families = 1 + random.nextInt(3);
        List<Address> own = new ArrayList<>();
        for (int family = 0; family < 2; family++) {
          if ((families & (1 << family)) != 0) {
            String host = (family == 0 ? "10.0.0." : "fd00::") + n;
            own.add(new Address(host, 8080));
            // Twice, since a pod that moves between slices is in both for a moment.
            slices[2 * family + random.nextInt(2)] += pod(host, "pod-" + n);
            slices[2 * family + random.nextInt(2)] += pod(host, "pod-" + n);
          }
        }
        expected.add(own.toString());
      }
      for (int n = 0; n < slices.length; n++) {
        index.put(slice("s" + n, "web", n < 2 ? "IPv4" : "IPv6", slices[n]));
      }

      assertThat(addresses(services)).containsExactlyInAnyOrderElementsOf(expected);
    }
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

  private static List<String> addresses(Services from) {
    return from.target("default", HTTP).orElseThrow().replicas().stream()
        .map(replica -> replica.addresses().toString())
        .toList();
  }

  private static String pod(String address, String name) {
    return "{addresses: ['%s'], targetRef: {kind: Pod, name: %s}}, ".formatted(address, name);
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
