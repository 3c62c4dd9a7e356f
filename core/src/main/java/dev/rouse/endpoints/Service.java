package dev.rouse.endpoints;

import dev.rouse.route.ObjectKey;
import dev.rouse.route.ServicePort;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a platform knows of a Service.
 *
 * @param host where the Service itself answers: its cluster IP or external name, if it has one
 * @param ready only the endpoints that may get new requests
 */
public record Service(
    ObjectKey key, List<Port> ports, @Nullable String host, List<Endpoint> ready) {
  public Service {
    ports = List.copyOf(ports);
    ready = List.copyOf(ready);
  }

  /** A Service that only names another host, and is always ready. */
  public static Service external(ObjectKey key, List<Port> ports, String host) {
    return new Service(key, ports, host, List.of(new Endpoint(host, Map.of())));
  }

  /** A port of the Service. The name is empty if it has none, and so is the protocol. */
  public record Port(String name, int number, String appProtocol) {
    /** Whether it has the number or the name that a route asks for. */
    public boolean is(ServicePort wanted) {
      return wanted instanceof ServicePort.Numbered numbered
          ? number == numbered.number()
          : name.equals(((ServicePort.Named) wanted).name());
    }
  }

  /** A pod or process, with its own port number under the name of each Service port. */
  public record Endpoint(String host, Map<String, Integer> ports) {
    public Endpoint {
      ports = Map.copyOf(ports);
    }
  }
}
