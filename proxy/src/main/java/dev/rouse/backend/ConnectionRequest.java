package dev.rouse.backend;

/** A pending request for a backend connection. It is answered once, unless it is withdrawn. */
public interface ConnectionRequest {
  /** Whether a connection that the replica has just closed would cost nothing but a resend. */
  boolean isRepeatable();

  void connected(Upstream upstream);

  /** Nothing took the connection. */
  void dialFailed(String cause);

  /** Something took the connection, but failed the TLS or HTTP/2 handshake. */
  void handshakeFailed(String cause);

  /** The memory budget has had no room for another connection, for too long. */
  void starved(String cause);
}
