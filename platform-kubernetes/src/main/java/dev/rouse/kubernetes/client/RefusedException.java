package dev.rouse.kubernetes.client;

import java.io.IOException;

/** The API server answered, but not with success. The message is its own. */
public final class RefusedException extends IOException {
  private final int status;

  RefusedException(int status, String message) {
    super(message);
    this.status = status;
  }

  /** The HTTP status. */
  public int status() {
    return status;
  }

  /** The object, or its whole kind, does not exist. */
  public boolean isNotFound() {
    return status == 404;
  }

  /** The object has changed since it was read, or already exists. */
  public boolean isConflict() {
    return status == 409;
  }
}
