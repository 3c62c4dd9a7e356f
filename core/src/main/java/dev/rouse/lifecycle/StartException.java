package dev.rouse.lifecycle;

import dev.rouse.settings.Setting;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;

/** The server cannot start; the message is one line for the operator. */
public final class StartException extends RuntimeException {
  public StartException(String message) {
    super(message);
  }

  public StartException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A port could not be opened. The innermost cause has the system's own words for why. */
  public static StartException ofPorts(Map<Setting<?>, Integer> ports, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return new StartException(
        "Port %s cannot be opened (%s). Free it, or set %s to another."
            .formatted(either(ports.values()), cause.getMessage(), either(ports.keySet())),
        failure);
  }

  private static String either(Collection<?> choices) {
    return choices.stream().map(String::valueOf).collect(Collectors.joining(" or "));
  }
}
