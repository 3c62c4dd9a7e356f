package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.endpoints.AppProtocol;
import dev.rouse.route.ServicePort;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the entry of a Service's {@code spec.ports} that something means. */
final class ServicePorts {
  private ServicePorts() {}

  static Optional<JsonNode> find(JsonNode service, ServicePort port) {
    return port instanceof ServicePort.Numbered numbered
        ? with(service, "port", Integer.toString(numbered.number()))
        : with(service, "name", ((ServicePort.Named) port).name());
  }

  static Optional<JsonNode> find(JsonNode service, Backend backend) {
    JsonNode port = backend.original().port();
    boolean ofPods = backend.site().traits().contains(Site.Trait.TARGET_PORT);
    Optional<JsonNode> only = tcp(service).findFirst().filter(first -> tcp(service).count() == 1);
    if (port.isMissingNode()) {
      return only;
    }
    return with(service, ofPods ? "targetPort" : "port", port.asText())
        .or(() -> with(service, "name", port.asText()))
        // Which number a named target port stands for is up to the pods.
        .or(() -> only.filter(one -> ofPods && port.isInt() && one.path("targetPort").isTextual()));
  }

  /** What the port says that it speaks, by Kubernetes' field or by Istio's naming. */
  static Protocol protocol(JsonNode port) {
    String word = port.path("appProtocol").asText(port.path("name").asText().split("-", -1)[0]);
    return switch (AppProtocol.of(word)) {
      case TLS -> Protocol.TLS;
      case H2C -> Protocol.HTTP2;
      case HTTP1, UNSTATED -> Protocol.HTTP;
    };
  }

  /** Whether the proxies call the port with HTTP/2 in clear. They go by the field alone. */
  static boolean getsHttp2(JsonNode port) {
    return AppProtocol.of(port.path("appProtocol").asText()) == AppProtocol.H2C;
  }

  private static Optional<JsonNode> with(JsonNode service, String field, String value) {
    return tcp(service).filter(port -> port.path(field).asText().equals(value)).findFirst();
  }

  private static Stream<JsonNode> tcp(JsonNode service) {
    return service
        .at("/spec/ports")
        .valueStream()
        .filter(port -> port.path("protocol").asText("TCP").equals("TCP"));
  }
}
