package dev.rouse.relay;

import dev.rouse.admission.LiveRoute;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.transport.Loop;
import dev.rouse.transport.Peer;

/**
 * A listener's side of one request: it gives the request's body and takes the response's. After a
 * 101, these are the two directions of the tunnel. Everything is called on its loop.
 */
public interface Client extends Peer {
  Loop loop();

  RequestHead head();

  /** The listener hears of anything that arrives, of room to write, and of the client's leaving. */
  void listen(Runnable listener);

  /** The request has been admitted to that route. */
  default void routed(LiveRoute route) {}

  boolean isGone();

  /** Nobody reads the body now, but the client's leaving must still be seen. */
  void watch();

  /** Sends an interim head, such as 100 or 103, if the protocol has them. */
  void inform(ResponseHead interim);

  /**
   * Begins the response.
   *
   * @param last whether the client should take its next request to another connection
   */
  void respond(ResponseHead response, boolean last);

  /** The response has ended whole. What is left of the request is of no use. */
  void finish();

  /** Cuts the request off, so that no part of a response can pass for the whole. */
  void abort();

  /** Cuts the request for want of memory, if its protocol has a better way than a 503 to say so. */
  default boolean shed() {
    return false;
  }
}
