package dev.rouse.relay;

import dev.rouse.transport.Loops;
import dev.rouse.transport.Source;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The body of one of Rouse's own answers. */
final class ReplyBody implements Source {
  private static final int PIECE = 16 * 1024;

  private final ByteBuffer bytes;

  ReplyBody(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  @Override
  public @Nullable ByteBuf next() {
    int count = Math.min(bytes.remaining(), PIECE);
    if (count == 0) {
      return null;
    }
    ByteBuf piece = Loops.BUFFERS.buffer(count).writeBytes(bytes.slice().limit(count));
    bytes.position(bytes.position() + count);
    return piece;
  }

  @Override
  public boolean isEnded() {
    return !bytes.hasRemaining();
  }
}
