package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.kubernetes.wiring.Site.Trait;
import dev.rouse.route.Route;
import dev.rouse.routing.RouteTable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether the proxies would deliver a backend's requests to the same Service port. */
final class Claims {
  private final View view;
  private final RouteTable<Route> table;
  private final Map<String, List<Wish>> byService;

  Claims(View view, Wishes wishes) {
    this.view = view;
    List<Wish> here = wishes.in(view.namespace());
    table = (here.isEmpty() ? Wishes.NONE : wishes).table(view.namespace(), view.proxies().own());
    byService = here.stream().collect(Collectors.groupingBy(w -> w.route().target().service()));
  }

  /** Empty if no route asks for it. */
  Optional<Claim> of(IngressObject object, Backend backend) {
    JsonNode service = view.service(backend.original().service());
    Optional<JsonNode> port = ServicePorts.find(service, backend);
    List<Wish> asking =
        byService.getOrDefault(backend.original().service(), List.of()).stream()
            .filter(wish -> wish.wires(object.kind().option()))
            .filter(wish -> ServicePorts.find(service, wish.route().target()).equals(port))
            .toList();
    if (port.isEmpty() || asking.isEmpty()) {
      return Optional.empty();
    }
    Set<Wish> takers = new LinkedHashSet<>();
    for (Sample sample : backend.site().samples()) {
      Route winner = table.find(sample);
      Optional<Wish> taker = asking.stream().filter(w -> w.route().equals(winner)).findFirst();
      if (taker.isEmpty()) {
        return Optional.of(
            new Claim(asking, Protocol.HTTP, Optional.of(uncovered(sample, winner))));
      }
      takers.add(taker.get());
    }
    List<Wish> wishes = List.copyOf(takers);
    Protocol protocol = protocol(backend.site(), port.get(), wishes);
    Optional<String> refusal =
        refusal(object, backend)
            .or(() -> tlsRefusal(protocol, wishes, view.proxies()))
            .or(() -> http2Refusal(protocol, port.get()));
    return Optional.of(new Claim(wishes, protocol, refusal));
  }

  /** Why the proxies cannot serve TLS for those routes, if that is the protocol. */
  static Optional<String> tlsRefusal(Protocol protocol, List<Wish> wishes, Proxies proxies) {
    if (protocol != Protocol.TLS) {
      return Optional.empty();
    }
    if (!wishes.stream().allMatch(Wish::hasCertificate)) {
      return Optional.of("the backend is called over TLS; give the route a tlsSecretName");
    }
    return proxies.lackTls()
        ? Optional.of("the proxies have no TLS port; set proxy.tls in the chart")
        : Optional.empty();
  }

  /** The proxies would call it with HTTP/1.1, over which gRPC cannot work. */
  private static Optional<String> http2Refusal(Protocol protocol, JsonNode port) {
    return protocol == Protocol.HTTP2 && !ServicePorts.getsHttp2(port)
        ? Optional.of(
            "the backend is called with HTTP/2; give the Service's port the appProtocol kubernetes.io/h2c")
        : Optional.empty();
  }

  private String uncovered(Sample sample, @Nullable Route winner) {
    if (winner == null) {
      return "the route does not take all requests for %s; widen its hosts, pathPrefixes or headers"
          .formatted(sample);
    }
    // The names in other namespaces are not this one's to see.
    String other =
        winner.key().namespace().equals(view.namespace())
            ? "route " + winner.key().name()
            : "a route of another namespace";
    return "requests for %s would go to %s; tell them apart by host, path or header"
        .formatted(sample, other);
  }

  private static Protocol protocol(Site site, JsonNode port, List<Wish> wishes) {
    Protocol declared = ServicePorts.protocol(port);
    boolean secure = declared == Protocol.TLS || wishes.stream().anyMatch(Wish::hasCertificate);
    if (site.traits().contains(Trait.TLS) || (secure && !site.traits().contains(Trait.PLAIN))) {
      return Protocol.TLS;
    }
    return site.traits().contains(Trait.HTTP2) || declared == Protocol.HTTP2
        ? Protocol.HTTP2
        : Protocol.HTTP;
  }

  private Optional<String> refusal(IngressObject object, Backend backend) {
    if (object.damaged()) {
      return Optional.of(
          "its annotation %s cannot be read; correct or remove it".formatted(Originals.ANNOTATION));
    }
    if (backend.site().obstacle().isPresent()) {
      return backend.site().obstacle();
    }
    if (ProxyService.isForeign(view)) {
      return Optional.of(
          "Service %s belongs to someone else; delete it".formatted(ProxyService.NAME));
    }
    if (!backend.site().traits().contains(Trait.GRANT)) {
      return Optional.empty();
    }
    // The first keeps wiring from opening what the owner of the Service has not.
    return Stream.of(backend.original().service(), ProxyService.NAME)
        .filter(
            service ->
                view.grants().stream()
                    .noneMatch(grant -> GatewayRoutes.isGranted(grant, object.tree(), service)))
        .findFirst()
        .map("no ReferenceGrant lets it name Service %s; add one"::formatted);
  }
}
