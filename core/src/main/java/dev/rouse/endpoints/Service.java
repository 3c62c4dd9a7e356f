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
 * @param otherHosts the cluster IP of a dual-stack Service's second family
 */
public record Service(
    ObjectKey key,
    List<Port> ports,
    @Nullable String host,
    List<Endpoint> ready,
    List<String> otherHosts) {
  public Service {
    ports = List.copyOf(ports);
    ready = List.copyOf(ready);
    otherHosts = List.copyOf(otherHosts);
  }

  /** A Service with at most one address of its own. */
  public Service(ObjectKey key, List<Port> ports, @Nullable String host, List<Endpoint> ready) {
    this(key, ports, host, ready, List.of());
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

  /**
   * A pod or process, with its own port number under the name of each Service port.
   *
   * @param otherHosts the address of a dual-stack pod's second family
   */
  public record Endpoint(String host, Map<String, Integer> ports, List<String> otherHosts) {
    public Endpoint {
      ports = Map.copyOf(ports);
      otherHosts = List.copyOf(otherHosts);
    }

    /** An endpoint with one address. */
    public Endpoint(String host, Map<String, Integer> ports) {
      this(host, ports, List.of());
    }
  }
}
