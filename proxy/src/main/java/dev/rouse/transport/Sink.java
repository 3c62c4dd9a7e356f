package dev.rouse.transport;

import dev.rouse.headers.Headers;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Where a body goes. A method that returns false is to be called again, when the owner's listener
 * hears that there is room.
 */
public interface Sink {
  /** Whether it would take more bytes now. */
  boolean hasRoom() throws IOException;

  /** Takes the bytes and releases them, even if it fails. Only after {@link #hasRoom}. */
  void write(ByteBuf bytes) throws IOException;

  /** Sends what has been written, the head included. */
  void flush() throws IOException;

  /** A number that changes whenever the peer takes bytes, however few of the last piece. */
  default long sendMark() {
    return 0;
  }

  /** Ends the body, and says whether all of it is on its way. */
  boolean end(@Nullable Headers trailers) throws IOException;
}
