package dev.rouse.endpoints;

import dev.rouse.route.ServicePort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A Service and the {@link Replica} of each pod that has been asked for. Not thread-safe. */
final class ServiceReplicas {
  private final boolean direct;
  private final Map<List<Address>, Replica> replicas = new HashMap<>();
  private final List<Replica> left = new ArrayList<>();
  private Service service;

  ServiceReplicas(Service service, boolean direct) {
    this.service = service;
    this.direct = direct;
  }

  Service service() {
    return service;
  }

  /** Takes the new state and returns the replicas that it no longer has. */
  List<Replica> update(Service next) {
    service = next;
    Set<List<Address>> listed = new HashSet<>();
    next.ports().forEach(port -> listed.addAll(endpointsOf(port)));
    List<Replica> gone =
        replicas.values().stream()
            .filter(r -> !listed.contains(r.addresses()) && !isServiceItself(r))
            .toList();
    gone.forEach(replica -> replicas.remove(replica.addresses()));
    left.removeIf(replica -> replica.drained().isDone());
    left.addAll(gone);
    return gone;
  }

  /** Empty if the Service has no such port. */
  Optional<Backend> backend(ServicePort wanted, boolean evenIfUnready) {
    return port(wanted).map(port -> backend(port, evenIfUnready));
  }

  private Backend backend(Service.Port port, boolean evenIfUnready) {
    String host = service.host();
    List<List<Address>> addresses = direct || host == null ? endpointsOf(port) : List.of();
    int pods = 1;
    if (addresses.isEmpty() && host != null && (evenIfUnready || !service.ready().isEmpty())) {
      addresses = List.of(addresses(host, service.otherHosts(), port.number()));
      pods = Math.max(1, service.ready().size());
    }
    return new Backend(
        Backend.serverNameOf(service.key()),
        port.appProtocol(),
        addresses.stream().map(each -> replicas.computeIfAbsent(each, this::replica)).toList(),
        pods);
  }

  /** The slices of the two families change one after the other, so any shared address counts. */
  private Replica replica(List<Address> addresses) {
    return new Replica(
        addresses,
        left.stream().filter(old -> !Collections.disjoint(old.addresses(), addresses)).toList());
  }

  private boolean isServiceItself(Replica replica) {
    String host = service.host();
    return host != null
        && replica
            .addresses()
            .equals(addresses(host, service.otherHosts(), replica.address().port()));
  }

  private static List<Address> addresses(String host, List<String> otherHosts, int port) {
    return Stream.concat(Stream.of(host), otherHosts.stream())
        .map(each -> new Address(each, port))
        .toList();
  }

  private List<List<Address>> endpointsOf(Service.Port port) {
    return service.ready().stream()
        .flatMap(
            endpoint ->
                Stream.ofNullable(endpoint.ports().get(port.name()))
                    .map(number -> addresses(endpoint.host(), endpoint.otherHosts(), number)))
        .distinct()
        .toList();
  }

  private Optional<Service.Port> port(ServicePort wanted) {
    Optional<Service.Port> listed =
        service.ports().stream().filter(port -> port.is(wanted)).findFirst();
    // An ExternalName Service need not list the ports of its host.
    boolean anyPort =
        service.ready().stream().anyMatch(endpoint -> endpoint.host().equals(service.host()));
    return listed.isEmpty() && anyPort && wanted instanceof ServicePort.Numbered numbered
        ? Optional.of(new Service.Port("", numbered.number(), ""))
        : listed;
  }
}
