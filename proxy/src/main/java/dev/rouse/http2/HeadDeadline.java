package dev.rouse.http2;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.wire.Loop;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.Http2Flags;
import io.netty.handler.codec.http2.Http2FrameTypes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Times each head that a client has begun. The codec tells only of whole ones, so this follows the
 * frames' boundaries on their way to it.
 */
final class HeadDeadline extends ChannelInboundHandlerAdapter {
  private static final int PREFACE_BYTES = 24;

  /** A frame begins with three bytes of length, its type and its flags. Its stream follows. */
  private static final int LEAD_BYTES = 5;

  private static final int STREAM_BYTES = 4;

  private final Loop loop;
  private final Duration limit;
  private final Runnable onPassed;
  private int skip = PREFACE_BYTES;
  private long lead;
  private int leadBytes;
  private boolean inHead;
  private boolean lastOfHead;
  private @Nullable Timer timer;

  HeadDeadline(Loop loop, Duration limit, Runnable onPassed) {
    this.loop = loop;
    this.limit = limit;
    this.onPassed = onPassed;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = ((ByteBuf) message).duplicate();
    while (bytes.isReadable()) {
      if (skip == 0) {
        readLead(bytes.readUnsignedByte());
      } else {
        int count = Math.min(skip, bytes.readableBytes());
        bytes.skipBytes(count);
        skip -= count;
        if (skip == 0 && lastOfHead) {
          endHead();
        }
      }
    }
    if (inHead && timer == null) {
      timer = loop.schedule(limit, onPassed);
    }
    context.fireChannelRead(message);
  }

  private void readLead(int next) {
    lead = (lead << Byte.SIZE) | next;
    if (++leadBytes == LEAD_BYTES) {
      byte type = (byte) (lead >> Byte.SIZE);
      boolean ofHead = type == Http2FrameTypes.HEADERS || type == Http2FrameTypes.CONTINUATION;
      inHead |= ofHead;
      lastOfHead = ofHead && (lead & Http2Flags.END_HEADERS) != 0;
      skip = STREAM_BYTES + (int) (lead >> Short.SIZE);
      lead = 0;
      leadBytes = 0;
    }
  }

  private void endHead() {
    inHead = false;
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }
}
