package dev.rouse.console.editing;

import dev.rouse.route.ObjectKey;
import java.util.Optional;

/**
 * Which page is meant.
 *
 * @param route absent for the global page
 */
public record PageId(Optional<ObjectKey> route, PageKind kind) {
  @Override
  public String toString() {
    return (route.isEmpty() ? "global " : "") + kind + " page";
  }
}
