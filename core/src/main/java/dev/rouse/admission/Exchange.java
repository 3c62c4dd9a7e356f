package dev.rouse.admission;

import dev.rouse.pages.Reply;
import dev.rouse.routing.Request;

/**
 * A door's side of one request: it moves the bytes that its {@link Call} tells it to. All methods
 * are called on the {@link #loop}, except {@code loop()} itself.
 */
public interface Exchange extends Request {
  /** The thread that this request lives on. */
  EventLoop loop();

  /** Charges the request's memory to that route; false if there is no room for it. */
  default boolean reserve(LiveRoute route) {
    return true;
  }

  /** Sends a whole response, then reports {@link Call#finished}. */
  void reply(Reply reply);

  /** The request now waits, unread. Reports {@link Call#finished} if the client leaves. */
  void hold();

  /** Dials a replica and relays both ways, reporting each step to the call. */
  void forward(Forward forward);

  /** Gives up the dial or the backend's connection, and reports nothing more about it. */
  void cancelForward();

  /** Cuts a response that has begun, so that the client cannot take it for a whole one. */
  void abort();

  /** Whether forwarding has used up any of the body, so that it cannot be sent again. */
  boolean isBodyConsumed();
}
