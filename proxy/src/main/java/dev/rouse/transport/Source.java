package dev.rouse.transport;

import dev.rouse.headers.Headers;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A body as it arrives. When it runs dry, its owner's listener hears of the next bytes. */
public interface Source {
  /**
   * The next bytes, which the caller must release or pass on; null if there are none now.
   *
   * @throws IOException if the body is malformed or was cut short
   */
  @Nullable ByteBuf next() throws IOException;

  /** Whether all of the body has been handed out. */
  boolean isEnded();

  /** What followed the body, once it has ended. */
  default @Nullable Headers trailers() {
    return null;
  }
}
