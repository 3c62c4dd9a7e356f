package dev.rouse.endpoints;

import java.util.Locale;

/** What a Service's port says that its replicas speak. */
public enum AppProtocol {
  UNSTATED,
  HTTP1,
  /** HTTP/2 in clear, with prior knowledge. */
  H2C,
  TLS;

  /** Takes the words of Kubernetes and of Istio, in any case. Others state nothing. */
  public static AppProtocol of(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "http", "kubernetes.io/ws" -> HTTP1;
      case "kubernetes.io/h2c", "h2c", "http2", "grpc" -> H2C;
      case "https", "tls", "kubernetes.io/wss", "grpcs" -> TLS;
      default -> UNSTATED;
    };
  }
}
