package dev.rouse.reading;

import dev.rouse.endpoints.Service;
import dev.rouse.manifest.Field;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Reader;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The endpoints of one EndpointSlice that may get new requests, and the Service they belong to.
 *
 * @param pods what identifies the pod at each address whose endpoint has a {@code targetRef}
 */
public record EndpointSlice(
    ObjectKey service, String addressType, List<Service.Endpoint> ready, Map<String, String> pods) {
  public static final Reader<EndpointSlice> READER =
      Reader.of(EndpointSlice::read, Kind.ENDPOINT_SLICE);

  private static final String SERVICE_LABEL = "kubernetes.io/service-name";
  private static final Pattern HOST =
      Pattern.compile("[-.\\w]{1,254}|[.\\p{XDigit}]*:[.\\p{XDigit}]*:[:.\\p{XDigit}]*");

  public EndpointSlice {
    ready = List.copyOf(ready);
    pods = Map.copyOf(pods);
  }

  /** A slice whose endpoints name no pods. */
  public EndpointSlice(ObjectKey service, String addressType, List<Service.Endpoint> ready) {
    this(service, addressType, ready, Map.of());
  }

  private static Optional<EndpointSlice> read(Field root) {
    Map<String, Integer> ports = new HashMap<>();
    for (Field port : root.get("ports").items()) {
      port.only("name", "port", "protocol", "appProtocol");
      port.get("port")
          .integer(1, 65_535)
          .ifPresent(number -> ports.put(port.get("name").word().orElse(""), number));
    }
    List<Service.Endpoint> ready = new ArrayList<>();
    Map<String, String> pods = new HashMap<>();
    for (Field endpoint : root.get("endpoints").items()) {
      readyAddress(endpoint)
          .ifPresent(
              address -> {
                ready.add(new Service.Endpoint(address, ports));
                pod(endpoint.get("targetRef")).ifPresent(pod -> pods.put(address, pod));
              });
    }
    Field label = root.get("metadata").get("labels").get(SERVICE_LABEL);
    if (label.word().isEmpty()) {
      label.warn("is missing, so no Service has these endpoints; add it");
    }
    String addressType = root.get("addressType").word().orElse("");
    return label
        .word()
        .map(
            name ->
                new EndpointSlice(root.manifest().key().sibling(name), addressType, ready, pods));
  }

  /** The UID comes first, since a StatefulSet gives a new pod the name of the old one. */
  private static Optional<String> pod(Field targetRef) {
    return targetRef.get("uid").word().or(() -> targetRef.get("name").word());
  }

  /** Further addresses are the same pod again. */
  private static Optional<String> readyAddress(Field endpoint) {
    endpoint.only(
        "addresses",
        "conditions",
        "deprecatedTopology",
        "hints",
        "hostname",
        "nodeName",
        "targetRef",
        "zone");
    Field conditions = endpoint.get("conditions").only("ready", "serving", "terminating");
    boolean ready =
        conditions.get("ready").flag().orElse(true)
            && !conditions.get("terminating").flag().orElse(false);
    return endpoint.get("addresses").items().stream()
        .findFirst()
        .flatMap(address -> address.parse(EndpointSlice::host))
        .filter(address -> ready);
  }

  static String host(String text) {
    if (!HOST.matcher(text.strip()).matches()) {
      throw new IllegalArgumentException(
          Printable.quoted(text) + " is not a host; write a name or an IP address, without a port");
    }
    return text.strip();
  }
}
