package dev.rouse.soak;

import dev.rouse.soak.Ledger.Outcome;
import java.util.Random;

/** One stream of messages, from its opening to its end. */
public interface Conversation {
  /** Throws if a message was lost or changed. */
  Outcome hold(Random random) throws Exception;

  Entrance door();
}
