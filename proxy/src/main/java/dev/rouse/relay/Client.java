package dev.rouse.relay;

import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.wire.Loop;
import dev.rouse.wire.Sink;
import dev.rouse.wire.Source;

/**
 * A door's side of one request: it gives the request's body and takes the response's. After a 101,
 * these are the two directions of the tunnel. Everything is called on its loop.
 */
public interface Client extends Source, Sink {
  Loop loop();

  RequestHead head();

  /** The listener hears of anything that arrives, of room to write, and of the client's leaving. */
  void listen(Runnable listener);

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
}
