package dev.rouse.process;

import dev.rouse.lifecycle.StartException;
import java.io.IOException;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Ends a process whose parts could not start. */
public final class StartFailure {
  private static final Logger LOG = Logger.getLogger(StartFailure.class.getName());

  private StartFailure() {}

  /** Logs the reason, and exits with 1. */
  public static void exit(Throwable failure) {
    LOG.log(
        Level.SEVERE,
        "Rouse cannot start. " + failure.getMessage(),
        isExplained(failure) ? null : failure);
    // An orderly exit would wait for this very thread to finish starting the application.
    Runtime.getRuntime().halt(1);
  }

  /** Whether the message says it all. Anything else is a bug, which needs its stack trace. */
  private static boolean isExplained(Throwable failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return cause instanceof StartException
        || cause instanceof IOException
        || cause instanceof IllegalArgumentException;
  }
}
