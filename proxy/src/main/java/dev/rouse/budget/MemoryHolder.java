package dev.rouse.budget;

import dev.rouse.headers.Headers;
import org.jspecify.annotations.Nullable;

/** A connection or a request that keeps memory. It is asked only on its own loop. */
public interface MemoryHolder {
  int LINE_BYTES = 96;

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

  /** What a block of headers or trailers takes: its text, and the objects of each line. */
  static long bytesOf(@Nullable Headers fields) {
    return fields == null ? 0 : fields.textLength() + (long) LINE_BYTES * fields.size();
  }

  Activity activity();

  /** When it last made progress. */
  long progressNanos();

  /** The part of its memory that piles up because it makes none. */
  long stuckBytes();

  /** Gives up. Its {@link Charge} falls to zero within this call. */
  void shed();

  /** Called twice a second, to end whatever has waited too long. */
  void checkTimeouts(long nowNanos);
}
