package dev.rouse.relay;

import dev.rouse.wire.Source;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The body of one of Rouse's own answers. */
final class OwnBody implements Source {
  private final ByteBuffer bytes;

  OwnBody(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  @Override
  public @Nullable ByteBuffer next() {
    return bytes.hasRemaining() ? bytes : null;
  }

  @Override
  public boolean isEnded() {
    return !bytes.hasRemaining();
  }
}
