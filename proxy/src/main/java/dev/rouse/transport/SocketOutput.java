package dev.rouse.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundBuffer;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;

/** The bytes on their way to a socket. A writer is held back while the kernel takes no more. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write reaches the connection's handler.
public final class SocketOutput {
  /** How much is gathered for one system call. */
  private static final int BATCH = 32 * 1024;

  /** Charged for what the kernel keeps in a socket that takes no more. */
  private static final int KERNEL_BYTES = 64 * 1024;

  private final ChannelHandlerContext context;
  private final Runnable onRoom;
  private int unflushed;
  private boolean blocked;
  private boolean failed;

  SocketOutput(ChannelHandlerContext context, Runnable onRoom) {
    this.context = context;
    this.onRoom = onRoom;
  }

  /** Queues the bytes, and releases them when they have gone. */
  public void write(ByteBuf bytes) {
    if (failed || !bytes.isReadable()) {
      bytes.release();
    } else {
      unflushed += bytes.readableBytes();
      context.write(bytes, context.voidPromise());
    }
  }

  public boolean hasRoom() throws IOException {
    return (unflushed < BATCH && !blocked && !failed) || flush();
  }

  /** Sends what is queued, and says whether all of it went. If not, the listener hears of room. */
  public boolean flush() throws IOException {
    if (unflushed > 0 && !failed) {
      unflushed = 0;
      context.flush();
      awaitRoomIfFull();
    }
    if (failed) {
      throw new ClosedChannelException();
    }
    return !blocked;
  }

  /** The bytes that Netty has not been able to give to the kernel, with its own cost for each. */
  public long pending() {
    ChannelOutboundBuffer queue = context.channel().unsafe().outboundBuffer();
    return queue == null ? 0 : queue.totalPendingWriteBytes();
  }

  /** Whether the peer has stopped reading, so that a close would leave bytes in the kernel. */
  public boolean isBlocked() {
    return blocked;
  }

  public long memory() {
    long pending = pending();
    return pending == 0 ? 0 : pending + KERNEL_BYTES;
  }

  void fail() {
    failed = true;
  }

  private void awaitRoomIfFull() {
    if (!blocked && pending() > 0) {
      blocked = true;
      // In a later turn, because Netty reports from within its own loop of writes.
      context
          .writeAndFlush(Unpooled.EMPTY_BUFFER)
          .addListener(sent -> context.executor().execute(() -> drained(sent.isSuccess())));
    }
  }

  private void drained(boolean succeeded) {
    blocked = false;
    failed |= !succeeded;
    if (!failed) {
      awaitRoomIfFull();
    }
    onRoom.run();
  }
}
