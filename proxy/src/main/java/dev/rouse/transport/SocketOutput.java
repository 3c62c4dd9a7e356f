package dev.rouse.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundBuffer;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;

/** The bytes on their way to a socket. A writer is held back while the kernel takes no more. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write reaches the connection's handler.
public final class SocketOutput {
  /** How much is gathered for one system call. */
  private static final int BATCH = 32 * 1024;

  /** Charged for what the kernel keeps in a socket that takes no more. */
  private static final int KERNEL_BYTES = 64 * 1024;

  /** Pieces that fit are copied together, as one buffer is cheaper to send than several. */
  private static final int GATHER = 4096;

  private final Loop loop;
  private final ChannelHandlerContext context;
  private final Runnable onRoom;
  private @Nullable ByteBuf gathered;
  private int unflushed;

  /** The size of the buffers that are not sent yet. One that is partly sent is still kept whole. */
  private long kept;

  private long lastMark;
  private boolean blocked;
  private boolean failed;

  SocketOutput(Loop loop, ChannelHandlerContext context, Runnable onRoom) {
    this.loop = loop;
    this.context = context;
    this.onRoom = onRoom;
  }

  /** Queues the bytes, and releases them when they have gone. */
  public void write(ByteBuf bytes) {
    int count = bytes.readableBytes();
    if (failed || count == 0) {
      bytes.release();
      return;
    }
    unflushed += count;
    if (count > (gathered == null ? GATHER : gathered.writableBytes())) {
      passOnGathered();
      kept += bytes.capacity();
      context.write(bytes, context.voidPromise());
    } else {
      gathered = gathered == null ? Loops.BUFFERS.directBuffer(GATHER) : gathered;
      gathered.writeBytes(bytes);
      bytes.release();
    }
  }

  /**
   * Leaves a short message until the loop has read from all its sockets, and says whether it has.
   * Peers that get their messages in a burst need to be woken less often, which is costly.
   */
  public boolean flushLater() {
    boolean later = isShort();
    if (later) {
      loop.flushLater(this);
    }
    return later;
  }

  /** Whether all that is queued is so little that its writer need not wait for it. */
  public boolean isShort() {
    return unflushed <= GATHER && !blocked && !failed;
  }

  /** As {@link #flush}, but a failure reaches only the connection's handler. */
  public void sendQueued() {
    if (unflushed > 0 && !failed) {
      unflushed = 0;
      passOnGathered();
      context.flush();
      awaitRoomIfFull();
    }
  }

  public boolean hasRoom() throws IOException {
    return (unflushed < BATCH && !blocked && !failed) || flush();
  }

  /** Sends what is queued, and says whether all of it went. If not, the listener hears of room. */
  public boolean flush() throws IOException {
    sendQueued();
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

  /** See {@link Sink#sendMark}. */
  public long sendMark() {
    ChannelOutboundBuffer queue = context.channel().unsafe().outboundBuffer();
    return queue == null ? 0 : queue.totalPendingWriteBytes() - queue.currentProgress();
  }

  /** Whether the peer has stopped reading, so that a close would leave bytes in the kernel. */
  public boolean isBlocked() {
    return blocked;
  }

  public long memory() {
    long pending = pending();
    return pending == 0 ? 0 : Math.max(pending, kept) + KERNEL_BYTES;
  }

  /** Whether bytes wait, and the peer has taken none since the last call. */
  boolean isStalled() {
    long before = lastMark;
    lastMark = sendMark();
    return lastMark != 0 && lastMark == before;
  }

  void fail() {
    failed = true;
    if (gathered != null) {
      gathered.release();
      gathered = null;
    }
  }

  private void passOnGathered() {
    ByteBuf bytes = gathered;
    if (bytes != null) {
      gathered = null;
      context.write(bytes, context.voidPromise());
    }
  }

  private void awaitRoomIfFull() {
    if (pending() == 0) {
      kept = 0;
    } else if (!blocked) {
      blocked = true;
      // In a later turn, because Netty reports from within its own loop of writes.
      context
          .writeAndFlush(Unpooled.EMPTY_BUFFER)
          .addListener(sent -> context.executor().execute(() -> drained(sent.isSuccess())));
    }
  }

  private void drained(boolean succeeded) {
    blocked = false;
    if (!succeeded) {
      fail();
    } else if (!failed) {
      sendQueued();
      awaitRoomIfFull();
    }
    onRoom.run();
  }
}
