package dev.rouse.backend;

import dev.rouse.headers.ResponseHead;
import dev.rouse.transport.Peer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A backend's side of one request: it takes the request's body and gives the response's. */
public interface Upstream extends Peer {
  /** Begins the request. The listener hears of anything that arrives, and of room to write. */
  void send(BackendRequest request, Runnable listener);

  /** The next head, interim ones included; null if it has not arrived. */
  @Nullable ResponseHead response() throws IOException;

  /** Whether the backend has promised that it did not act on the request. */
  boolean isRefused();

  /** Whether the connection has been reset, which a tunnel must see after the replica's end too. */
  default boolean isBroken() {
    return false;
  }

  /** Gives the connection back if both messages are whole, and otherwise cuts the request. */
  void release();
}
