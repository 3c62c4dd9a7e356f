package dev.rouse.http2;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A stream's bytes that have arrived and are not passed on yet. */
final class Arrivals {
  private final Deque<ByteBuf> pieces = new ArrayDeque<>(1);
  private int memory;

  /** Small frames are joined, so that they cost no object each. */
  void add(ByteBuf data) {
    ByteBuf last = pieces.peekLast();
    if (last == null || last.readableBytes() + data.readableBytes() > H2Stream.FRAME) {
      last = Unpooled.buffer(data.readableBytes());
      pieces.add(last);
    } else {
      memory -= last.capacity();
    }
    memory += last.writeBytes(data).capacity();
  }

  @Nullable ByteBuffer poll() {
    ByteBuf piece = pieces.poll();
    if (piece == null) {
      return null;
    }
    memory -= piece.capacity();
    return piece.nioBuffer();
  }

  boolean isEmpty() {
    return pieces.isEmpty();
  }

  /** What the bytes take on the heap. */
  int memory() {
    return memory;
  }

  void clear() {
    pieces.clear();
    memory = 0;
  }
}
