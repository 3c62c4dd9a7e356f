package dev.rouse.endpoints;

import dev.rouse.route.ServicePort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A Service and the {@link Replica} of each address that has been asked for. Not thread-safe. */
final class ServiceReplicas {
  private final boolean direct;
  private final Map<Address, Replica> replicas = new HashMap<>();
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
    Set<Address> listed = new HashSet<>();
    next.ports().forEach(port -> listed.addAll(endpointsOf(port)));
    List<Replica> gone =
        replicas.values().stream()
            .filter(r -> !listed.contains(r.address()) && !r.address().host().equals(next.host()))
            .toList();
    gone.forEach(replica -> replicas.remove(replica.address()));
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
    List<Address> addresses = direct || host == null ? endpointsOf(port) : List.of();
    int pods = 1;
    if (addresses.isEmpty() && host != null && (evenIfUnready || !service.ready().isEmpty())) {
      addresses = List.of(new Address(host, port.number()));
      pods = Math.max(1, service.ready().size());
    }
    return new Backend(
        Backend.serverNameOf(service.key()),
        port.appProtocol(),
        addresses.stream()
            .map(address -> replicas.computeIfAbsent(address, this::replica))
            .toList(),
        pods);
  }

  private Replica replica(Address address) {
    return new Replica(
        address, left.stream().filter(old -> old.address().equals(address)).toList());
  }

  private List<Address> endpointsOf(Service.Port port) {
    return service.ready().stream()
        .flatMap(
            endpoint ->
                Stream.ofNullable(endpoint.ports().get(port.name()))
                    .map(number -> new Address(endpoint.host(), number)))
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
