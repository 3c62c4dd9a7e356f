package dev.rouse.kubernetes.wiring;

import java.util.List;
import java.util.Optional;

/**
 * The routes that want one backend wired.
 *
 * @param refusal why that would lose requests, and the remedy
 */
record Claim(List<Wish> wishes, Protocol protocol, Optional<String> refusal) {
  /** The Service with the app's pods, which all of the routes share. */
  String target() {
    return wishes.get(0).route().target().service();
  }
}
