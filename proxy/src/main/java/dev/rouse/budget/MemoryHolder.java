package dev.rouse.budget;

/** A connection or a request that keeps memory. It is asked only on its own loop. */
public interface MemoryHolder {
  /** What it is doing, which decides whether it may be shed. */
  enum Activity {
    /** A connection between requests. Closing it loses nothing. */
    IDLE,
    /** A connection whose next bytes should be on their way. It is spared for a moment. */
    EXPECTING,
    /** It waits for a peer to send or to read, or for a replica. It may be cut. */
    WAITING,
    /** A replica works on it, or it is a quiet stream. It is never cut. */
    ACTIVE
  }

  Activity activity();

  /** When it last made progress. */
  long progressNanos();

  /** The part of its memory that piles up because it makes none. */
  long stuckBytes();

  /** Gives up, and closes its {@link Charge} within this call. */
  void shed();

  /** Called twice a second, to end whatever has waited too long. */
  void checkTimeouts(long nowNanos);
}
