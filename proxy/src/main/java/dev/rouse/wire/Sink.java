package dev.rouse.wire;

import dev.rouse.headers.Headers;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Where a body goes. A method that returns false is to be called again, when the owner's listener
 * hears that there is room.
 */
public interface Sink {
  /** Takes as many of the bytes as there is room for, and says whether that was all of them. */
  boolean write(ByteBuffer bytes) throws IOException;

  /** Sends what has been written, the head included. */
  boolean flush() throws IOException;

  /** Ends the body, and says whether all of it is on its way. */
  boolean end(@Nullable Headers trailers) throws IOException;
}
