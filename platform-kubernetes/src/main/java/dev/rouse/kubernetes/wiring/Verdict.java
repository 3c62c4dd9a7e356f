package dev.rouse.kubernetes.wiring;

import dev.rouse.wiring.Wire.State;
import java.util.Optional;

/** How one claimed backend stands, and why. */
record Verdict(Claim claim, State state, String detail) {
  /**
   * Applies the reasons not to be wired, the most lasting first.
   *
   * @param fallback why the original must be in place
   * @param pause why no new wiring may be written
   */
  static Verdict of(Claim claim, boolean wired, Optional<String> fallback, Optional<String> pause) {
    if (claim.refusal().isPresent()) {
      return new Verdict(claim, State.REFUSED, claim.refusal().get());
    }
    if (fallback.isPresent()) {
      return new Verdict(claim, State.FALLBACK, fallback.get());
    }
    if (wired) {
      return new Verdict(claim, State.WIRED, "");
    }
    return pause.isEmpty()
        ? new Verdict(claim, State.WAITING, "waiting for ready proxies that know the route")
        : new Verdict(claim, State.BACKED_OFF, pause.get());
  }

  /** Whether it is wired, or is about to be. */
  boolean isDue() {
    return state == State.WIRED || state == State.WAITING;
  }
}
