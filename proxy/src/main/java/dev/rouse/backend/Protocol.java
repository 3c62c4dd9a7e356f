package dev.rouse.backend;

import dev.rouse.endpoints.AppProtocol;

/** How to speak to a replica. */
public enum Protocol {
  HTTP1,
  H2C,
  /** HTTP/2 or HTTP/1.1 over TLS, as the replica chooses. */
  TLS,
  /** For upgrades, which HTTP/2 does not have. */
  TLS_HTTP1;

  /** Follows the Service port's {@code appProtocol}; without one, TLS follows the listener. */
  public static Protocol of(String appProtocol, boolean arrivedOverTls, boolean upgrade) {
    Protocol tls = upgrade ? TLS_HTTP1 : TLS;
    return switch (AppProtocol.of(appProtocol)) {
      case H2C -> upgrade ? HTTP1 : H2C;
      case TLS -> tls;
      case HTTP1 -> HTTP1;
      case UNSTATED -> arrivedOverTls ? tls : HTTP1;
    };
  }

  boolean isSecure() {
    return this == TLS || this == TLS_HTTP1;
  }
}
