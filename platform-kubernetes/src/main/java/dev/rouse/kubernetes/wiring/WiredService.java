package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.ServicePort;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A Service without a selector that Rouse fills: the routes' ports with the proxies, and all
 * others, or all while there are no proxies, with the pods of the {@code fallbackService}.
 */
record WiredService(ObjectKey key, List<Wish> wishes) {
  /** One route's annotation must not take the thread that all namespaces share. */
  private static final Duration SHORTEST_PERIOD = Duration.ofMillis(100);

  static List<WiredService> among(List<Wish> wishes) {
    Map<ObjectKey, List<Wish>> byService = new TreeMap<>();
    for (Wish wish : wishes) {
      String service = wish.autowiring().service();
      if (service != null) {
        byService.computeIfAbsent(wish.key().sibling(service), key -> new ArrayList<>()).add(wish);
      }
    }
    return byService.entrySet().stream()
        .map(entry -> new WiredService(entry.getKey(), entry.getValue()))
        .toList();
  }

  Claim claim(View view) {
    return new Claim(wishes, Protocol.HTTP, refusal(view));
  }

  /** Whether Rouse may write its endpoints at all. */
  boolean isFillable(View view) {
    JsonNode service = view.service(key.name());
    return !service.isMissingNode()
        && service.at("/spec/selector").isEmpty()
        && !service.at("/spec/type").asText().equals("ExternalName")
        && !key.name().equals(ProxyService.NAME)
        && !isFilledByAnother(view);
  }

  /** The shortest that a route asks for. */
  Duration resyncPeriod(Duration usual) {
    Duration asked =
        wishes.stream()
            .map(wish -> Objects.requireNonNullElse(wish.autowiring().resyncPeriod(), usual))
            .min(Comparator.naturalOrder())
            .orElse(usual);
    return Collections.max(List.of(asked, SHORTEST_PERIOD));
  }

  boolean isWired(View view) {
    return view.slicesOf(key.name()).stream().anyMatch(EndpointCopy::leadsToProxies);
  }

  EndpointCopy copy(View view, boolean wired) {
    JsonNode service = view.service(key.name());
    String behind = wishes.get(0).route().target().service();
    Map<String, String> toProxies = new TreeMap<>();
    Map<String, String> toPods = new TreeMap<>();
    for (JsonNode port : service.at("/spec/ports")) {
      String name = port.path("name").asText();
      Optional<Wish> taker =
          wishes.stream()
              .filter(wish -> wired && portOf(service, wish).equals(Optional.of(port)))
              .findFirst();
      if (taker.isPresent()) {
        toProxies.put(name, protocol(taker.get()).podPort());
      } else {
        counterpart(view.service(behind), port).ifPresent(other -> toPods.put(name, other));
      }
    }
    return new EndpointCopy(
        service,
        List.of(
            new EndpointCopy.Source(true, view.proxies().slices(), toProxies),
            new EndpointCopy.Source(false, view.slicesOf(behind), toPods)));
  }

  /** As the API server's own Service is. What a selector has left behind does not count. */
  private boolean isFilledByAnother(View view) {
    List<ObjectNode> slices = view.slicesOf(key.name());
    return slices.stream().noneMatch(EndpointCopy::isCopy)
        && !slices.stream().allMatch(Slices::isByKubernetes);
  }

  private Optional<String> refusal(View view) {
    if (view.service(key.name()).isMissingNode()) {
      return Optional.of("it does not exist; create it, without a selector");
    }
    if (isFilledByAnother(view)) {
      return Optional.of("someone else writes its EndpointSlices; name another Service");
    }
    if (!isFillable(view)) {
      return Optional.of("Kubernetes fills it; leave the selector to the fallbackService alone");
    }
    return wishes.stream().flatMap(wish -> refusal(view, wish).stream()).findFirst();
  }

  private Optional<String> refusal(View view, Wish wish) {
    ServicePort target = wish.route().target();
    if (portOf(view.service(key.name()), wish).isEmpty()
        || ServicePorts.find(view.service(target.service()), target).isEmpty()) {
      return Optional.of(
          "it and the fallbackService %s must both have that port".formatted(target));
    }
    return Claims.tlsRefusal(protocol(wish), List.of(wish), view.proxies());
  }

  private static Protocol protocol(Wish wish) {
    return wish.hasCertificate() ? Protocol.TLS : Protocol.HTTP;
  }

  private static Optional<JsonNode> portOf(JsonNode service, Wish wish) {
    return ServicePorts.find(service, wish.route().target());
  }

  /** The name of the other Service's port with the same number, or else the same name. */
  private static Optional<String> counterpart(JsonNode other, JsonNode port) {
    return Stream.of("port", "name")
        .flatMap(
            field ->
                other
                    .at("/spec/ports")
                    .valueStream()
                    .filter(candidate -> candidate.path("protocol").equals(port.path("protocol")))
                    .filter(candidate -> candidate.path(field).equals(port.path(field))))
        .map(candidate -> candidate.path("name").asText())
        .findFirst();
  }
}
