package dev.rouse.backend;

/** One request's wish for a connection. It is answered once, unless it is withdrawn first. */
public interface Booking {
  boolean isWithdrawn();

  /** Whether a connection that the replica has just closed would cost nothing but a resend. */
  boolean isRepeatable();

  void connected(Upstream upstream);

  /** Nothing took the connection. */
  void dialFailed(String cause);

  /** Something took the connection, but failed the TLS or HTTP/2 handshake. */
  void handshakeFailed(String cause);
}
