package dev.rouse.relay;

import java.io.IOException;

/** A body cannot be read because Rouse is at a limit. Its client is not at fault, and gets 503. */
public final class OverloadException extends IOException {
  private static final long serialVersionUID = 1L;

  /** The message names the limit. */
  public OverloadException(String message) {
    super(message);
  }
}
