package dev.rouse.catalog;

import dev.rouse.endpoints.Service;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.reading.EndpointSlice;
import dev.rouse.reading.ServiceSpec;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.ServicePort;
import dev.rouse.text.Printable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Follows a route to its Service and on to the replicas. Where that breaks, requests only wait. */
final class ServiceChain {
  private final Map<ObjectKey, ServiceSpec> services;
  private final Map<ObjectKey, List<EndpointSlice>> slices;
  private final Set<Label> podLabels = new HashSet<>();

  private record Label(String namespace, String name, String value) {}

  ServiceChain(
      Map<ObjectKey, ServiceSpec> services,
      Collection<EndpointSlice> slices,
      List<Manifest> deployments) {
    this.services = services;
    this.slices = slices.stream().collect(Collectors.groupingBy(EndpointSlice::service));
    for (Manifest deployment : deployments) {
      String namespace = deployment.key().namespace();
      deployment
          .tree()
          .at("/spec/template/metadata/labels")
          .properties()
          .forEach(
              label ->
                  podLabels.add(new Label(namespace, label.getKey(), label.getValue().asText())));
    }
  }

  /** The first missing link, with its remedy. */
  Optional<String> gap(String namespace, ServicePort wanted) {
    ServiceSpec service = services.get(new ObjectKey(namespace, wanted.service()));
    if (service == null) {
      return Optional.of(References.absent(Kind.SERVICE, wanted.service()));
    }
    Optional<Service.Port> port =
        service.ports().stream().filter(listed -> listed.is(wanted)).findFirst();
    boolean anyPort = service.externalName() != null && wanted instanceof ServicePort.Numbered;
    if (port.isEmpty() && !anyPort) {
      return Optional.of(
          "there is no port %s; add it to the Service, or use one that it has".formatted(wanted));
    }
    if (service.externalName() != null) {
      return Optional.empty();
    }
    return service.selector().isEmpty()
        ? gapInSlices(service, port.orElseThrow())
        : gapInLabels(service);
  }

  private Optional<String> gapInLabels(ServiceSpec service) {
    return service.selector().entrySet().stream()
        .filter(
            label ->
                !podLabels.contains(
                    new Label(service.key().namespace(), label.getKey(), label.getValue())))
        .map(label -> Printable.of(label.getKey() + ": " + label.getValue()))
        .sorted()
        .findFirst()
        .map(
            label ->
                "Service %s selects pods with %s, and their Deployment is not among the manifests; add it, or correct the label"
                    .formatted(service.key().name(), label));
  }

  private Optional<String> gapInSlices(ServiceSpec service, Service.Port port) {
    List<Service.Endpoint> ready = service.endpoints(slices.getOrDefault(service.key(), List.of()));
    return ready.isEmpty()
            || ready.stream().anyMatch(endpoint -> endpoint.ports().containsKey(port.name()))
        ? Optional.empty()
        : Optional.of(
            "no EndpointSlice of Service %s has a port named %s; name it as the Service does"
                .formatted(service.key().name(), Printable.quoted(port.name())));
  }
}
