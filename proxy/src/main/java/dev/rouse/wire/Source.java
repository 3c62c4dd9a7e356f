package dev.rouse.wire;

import dev.rouse.headers.Headers;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A body as it arrives. When it runs dry, its owner's listener hears of the next bytes. */
public interface Source {
  /**
   * The next bytes, or null if there are none now. They are lent: the caller uses them up before it
   * asks again.
   *
   * @throws IOException if the body is malformed or was cut short
   */
  @Nullable ByteBuffer next() throws IOException;

  /** Whether all of the body has been handed out. */
  boolean isEnded();

  /** What followed the body, once it has ended. */
  default @Nullable Headers trailers() {
    return null;
  }
}
