package dev.rouse.reading;

import dev.rouse.endpoints.Service;
import dev.rouse.manifest.Field;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Reader;
import dev.rouse.manifest.Scalars;
import dev.rouse.route.ObjectKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a Service's manifest says.
 *
 * @param ipFamilies the primary one comes first
 * @param clusterIps one for each family
 */
public record ServiceSpec(
    ObjectKey key,
    List<Service.Port> ports,
    Map<String, String> selector,
    @Nullable String externalName,
    @Nullable String clusterIp,
    List<String> ipFamilies,
    List<String> clusterIps) {
  public static final Reader<ServiceSpec> READER =
      Reader.of(root -> Optional.of(read(root)), Kind.SERVICE);

  private static final List<String> TYPES =
      List.of("ClusterIP", "ExternalName", "LoadBalancer", "NodePort");
  private static final String[] FIELDS =
      """
      ports selector type externalName allocateLoadBalancerNodePorts clusterIP clusterIPs externalIPs
      externalTrafficPolicy healthCheckNodePort internalTrafficPolicy ipFamilies ipFamilyPolicy
      loadBalancerClass loadBalancerIP loadBalancerSourceRanges publishNotReadyAddresses
      sessionAffinity sessionAffinityConfig trafficDistribution"""
          .split("\\s");

  public ServiceSpec {
    ports = List.copyOf(ports);
    selector = Map.copyOf(selector);
    ipFamilies = List.copyOf(ipFamilies);
    clusterIps = List.copyOf(clusterIps);
  }

  /** A Service with at most one cluster IP. */
  public ServiceSpec(
      ObjectKey key,
      List<Service.Port> ports,
      Map<String, String> selector,
      @Nullable String externalName,
      @Nullable String clusterIp,
      List<String> ipFamilies) {
    this(key, ports, selector, externalName, clusterIp, ipFamilies, List.of());
  }

  /** The ready endpoints. A pod that is listed for both IP families is one, with two addresses. */
  public List<Service.Endpoint> endpoints(Collection<EndpointSlice> slices) {
    return DualStackPairing.endpoints(slices, ipFamilies);
  }

  /** The Service with these endpoints, itself reachable at that host if there is one. */
  public Service service(@Nullable String host, List<Service.Endpoint> ready) {
    if (externalName != null) {
      return Service.external(key, ports, externalName);
    }
    List<String> otherHosts =
        host != null && clusterIps.contains(host)
            ? clusterIps.stream().filter(ip -> !ip.equals(host)).toList()
            : List.of();
    return new Service(key, ports, host, ready, otherHosts);
  }

  private static ServiceSpec read(Field root) {
    Field spec = root.get("spec").require().only(FIELDS);
    List<Service.Port> ports = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Field port : spec.get("ports").items()) {
      port.only("name", "port", "targetPort", "protocol", "appProtocol", "nodePort");
      String name = port.get("name").word().orElse("");
      int number = port.get("port").require().integer(1, 65_535).orElse(0);
      if (!names.add(name)) {
        port.get("name").error("is not unique; give each port a name of its own");
      }
      if (port.get("protocol").word().orElse("TCP").equalsIgnoreCase("TCP")) {
        ports.add(new Service.Port(name, number, port.get("appProtocol").word().orElse("")));
      }
    }
    boolean external =
        spec.get("type")
            .parse(type -> Scalars.oneOf(type, TYPES))
            .orElse("")
            .equals("ExternalName");
    Field externalName = spec.get("externalName");
    if (external != externalName.word().isPresent()) {
      externalName.error("goes together with type: ExternalName; set both or neither");
    }
    return new ServiceSpec(
        root.manifest().key(),
        ports,
        spec.get("selector").texts(),
        external ? externalName.parse(EndpointSlice::host).orElse(null) : null,
        spec.get("clusterIP").word().filter(ip -> !ip.equals("None")).orElse(null),
        words(spec.get("ipFamilies")),
        words(spec.get("clusterIPs")));
  }

  private static List<String> words(Field list) {
    return list.items().stream().flatMap(item -> item.word().stream()).toList();
  }
}
