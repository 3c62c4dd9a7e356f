package dev.rouse.http1;

import java.net.ProtocolException;

/** A peer's first line does not even name HTTP, so it would not understand an answer. */
public final class NotHttpException extends ProtocolException {
  NotHttpException(String message) {
    super(message);
  }
}
