package dev.rouse.transport;

import dev.rouse.budget.MemoryBudget;
import dev.rouse.budget.MemoryBudget.Pressure;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelConfig;
import io.netty.handler.codec.ByteToMessageDecoder;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that have arrived on a socket and are not used up. The socket is read for as long as
 * they are few, and no longer: that is the back-pressure.
 */
public final class SocketInput {
  private static final int ALWAYS_READ = 8 * 1024;
  private static final int MAX_READ_AHEAD = 1024 * 1024;

  /** Charged for what the kernel keeps behind a socket that is not read. */
  private static final long KERNEL_BYTES = 64 * 1024;

  private final ChannelConfig socket;
  private final MemoryBudget budget;
  private ByteBuf bytes = Unpooled.EMPTY_BUFFER;
  private boolean readingAhead;
  private boolean incomplete;
  private boolean paused;
  private boolean ended;

  SocketInput(ChannelConfig socket, MemoryBudget budget) {
    this.socket = socket;
    this.budget = budget;
  }

  /** For a parser, which must call {@link #parsed} when it has read from them. */
  public ByteBuf bytes() {
    return bytes;
  }

  public boolean isEmpty() {
    return !bytes.isReadable();
  }

  /** Whether the peer will send no more than what is here. */
  public boolean isEnded() {
    return ended;
  }

  /** Says whether the parser cannot go on without more bytes, however many there are already. */
  public void parsed(boolean needsMore) {
    incomplete = needsMore;
    readingAhead = false;
    if (!bytes.isReadable()) {
      discard();
    }
    resumeIfRoom();
  }

  /**
   * Hands out up to that many bytes, or null. Never as a slice, which hides what it keeps alive.
   */
  public @Nullable ByteBuf take(long most) {
    int count = (int) Math.min(most, bytes.readableBytes());
    ByteBuf piece = null;
    if (count > 0 && count == bytes.readableBytes()) {
      piece = bytes;
      bytes = Unpooled.EMPTY_BUFFER;
    } else if (count > 0) {
      piece = Loops.BUFFERS.buffer(count).writeBytes(bytes, count);
    }
    parsed(false);
    return piece;
  }

  /** Reads on although nobody uses the bytes, since a peer's close comes only behind its last. */
  public void readAhead() {
    readingAhead = true;
    resumeIfRoom();
  }

  long memory() {
    return bytes.capacity() + (paused ? KERNEL_BYTES : 0);
  }

  void add(ByteBuf more) {
    incomplete = false;
    bytes =
        bytes.isReadable()
            ? ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(Loops.BUFFERS, bytes, more)
            : replaceWith(more);
  }

  /** To be called once the reader has had its turn at new bytes. Says whether any are left. */
  boolean settle() {
    if (!bytes.isReadable()) {
      return false;
    }
    if (bytes.readableBytes() < bytes.capacity() / 4) {
      bytes = replaceWith(Loops.BUFFERS.buffer(bytes.readableBytes()).writeBytes(bytes));
    }
    if (!paused && !hasRoom()) {
      paused = true;
      socket.setAutoRead(false);
    }
    return true;
  }

  void end() {
    ended = true;
  }

  /** Takes all the bytes. */
  ByteBuf drain() {
    ByteBuf all = bytes;
    bytes = Unpooled.EMPTY_BUFFER;
    resumeIfRoom();
    return all;
  }

  void discard() {
    bytes = replaceWith(Unpooled.EMPTY_BUFFER);
  }

  private ByteBuf replaceWith(ByteBuf next) {
    bytes.release();
    return next;
  }

  private void resumeIfRoom() {
    if (paused && !ended && hasRoom()) {
      paused = false;
      socket.setAutoRead(true);
    }
  }

  private boolean hasRoom() {
    int count = bytes.readableBytes();
    return incomplete
        || count < ALWAYS_READ
        || (readingAhead && count < MAX_READ_AHEAD && !budget.isAbove(Pressure.MODERATE));
  }
}
