package dev.rouse.http2;

import dev.rouse.wire.Backlog;
import dev.rouse.wire.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Carries bytes between a wire and a Netty codec, which has no thread or socket of its own. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the wire, which ends all.
final class Transport extends ChannelOutboundHandlerAdapter {
  private static final Logger LOG = Logger.getLogger(Transport.class.getName());

  /** The buffers that one turn may read, so that a busy connection does not starve the others. */
  private static final int READS_PER_TURN = 16;

  /** Beyond this, the codec keeps bodies with their streams, where a reset frees them. */
  private static final int PAUSE_AT_BYTES = 128 * 1024;

  /** Only heads and acknowledgements can pile up so far: the peer asks, and never reads. */
  private static final int CLOSE_AT_BYTES = 4 * 1024 * 1024;

  /** About what a frame's objects take, however short it is. */
  static final int PER_WRITE = 256;

  private record Write(ByteBuf bytes, ChannelPromise promise) {}

  private final Wire wire;
  private final Runnable onClose;
  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final Deque<Write> writes = new ArrayDeque<>();
  private final Backlog.Account account;
  private long queuedBytes;
  private boolean turnQueued;
  private boolean closing;
  private boolean closed;

  Transport(Wire wire, Runnable onClose) {
    this.wire = wire;
    this.onClose = onClose;
    this.account = wire.loop().backlog().open(this::closeNow);
  }

  ChannelHandlerContext start(ChannelHandler codec) {
    // Plain arrays: no arena stays behind when the streams are gone.
    channel.config().setAllocator(new UnpooledByteBufAllocator(false));
    channel.pipeline().addLast(this, codec);
    wire.passTo(this::turn);
    flushSoon();
    return channel.pipeline().context(codec);
  }

  /** Shows the handler all bytes that arrive, before the codec sees them. */
  void tap(ChannelHandler handler) {
    channel.pipeline().addFirst(handler);
  }

  /** What all streams write until then leaves together. */
  void flushSoon() {
    if (!turnQueued) {
      turnQueued = true;
      wire.loop()
          .execute(
              () -> {
                turnQueued = false;
                turn();
              });
    }
  }

  /** Lets the codec say goodbye, and close when its streams have ended. */
  void closeGracefully() {
    channel.pipeline().close();
    flushSoon();
  }

  void closeNow() {
    if (closed) {
      return;
    }
    closed = true;
    account.close();
    wire.close();
    onClose.run();
    channel.unsafe().close(channel.newPromise());
    channel.runPendingTasks();
    writes.forEach(write -> write.bytes().release());
    writes.clear();
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    ByteBuf bytes = (ByteBuf) message;
    writes.add(new Write(bytes, promise));
    queuedBytes += bytes.readableBytes() + PER_WRITE;
    if (queuedBytes > PAUSE_AT_BYTES) {
      setWritable(false);
    }
  }

  @Override
  public void flush(ChannelHandlerContext context) {
    // Every turn ends by sending.
  }

  @Override
  public void close(ChannelHandlerContext context, ChannelPromise promise) {
    closing = true;
    promise.trySuccess();
    flushSoon();
  }

  private void turn() {
    if (closed) {
      return;
    }
    try {
      receive();
      channel.pipeline().flush();
      channel.runPendingTasks();
      channel.checkException();
      boolean sent = send();
      account.keep(queuedBytes);
      wire.loop().backlog().enforce();
      if (wire.isEnded() || (sent && closing) || queuedBytes > CLOSE_AT_BYTES) {
        closeNow();
      } else if (sent && !channel.isWritable()) {
        setWritable(true);
        flushSoon();
      }
    } catch (Exception e) { // The codec rethrows checked exceptions without declaring them.
      LOG.log(Level.FINE, "An HTTP/2 connection failed", e);
      closeNow();
    }
  }

  private void setWritable(boolean writable) {
    if (!closed) {
      channel.unsafe().outboundBuffer().setUserDefinedWritability(1, writable);
    }
  }

  private void receive() throws IOException {
    int reads = 0;
    while (!closed && (wire.input().hasRemaining() || wire.fill())) {
      if (reads++ == READS_PER_TURN) {
        flushSoon();
        break;
      }
      ByteBuf bytes = Unpooled.buffer(wire.input().remaining()).writeBytes(wire.input());
      channel.pipeline().fireChannelRead(bytes);
    }
    if (reads > 0) {
      channel.pipeline().fireChannelReadComplete();
    }
  }

  private boolean send() throws IOException {
    while (!writes.isEmpty()) {
      if (wire.room() <= 0 && !wire.flush()) {
        return false;
      }
      ByteBuf bytes = writes.element().bytes();
      int count = Math.min(bytes.readableBytes(), wire.room());
      wire.output(count).put(bytes.nioBuffer(bytes.readerIndex(), count));
      queuedBytes -= count;
      if (!bytes.skipBytes(count).isReadable()) {
        queuedBytes -= PER_WRITE;
        bytes.release();
        writes.remove().promise().trySuccess();
      }
    }
    return wire.flush();
  }
}
