package dev.rouse.http2;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.Http2Flags;
import io.netty.handler.codec.http2.Http2FrameTypes;

/**
 * Follows the boundaries of frames on their way to the codec, which tells only of whole ones. An
 * unfinished head can thus be timed, and charged to the budget.
 */
final class FrameTracker extends ChannelInboundHandlerAdapter {
  private static final int PREFACE_BYTES = 24;

  /** A frame begins with three bytes of length, its type and its flags. Its stream follows. */
  private static final int LEAD_BYTES = 5;

  private static final int STREAM_BYTES = 4;

  private int skip;
  private long lead;
  private int leadBytes;
  private int heads;
  private int headBytes;
  private boolean inHead;
  private boolean lastOfHead;
  private int lastRead;

  FrameTracker(boolean server) {
    skip = server ? PREFACE_BYTES : 0;
  }

  /** The number of the head that has begun and not ended, counted from one; zero if none has. */
  int unfinishedHead() {
    return inHead ? heads : 0;
  }

  /** At most what the codec keeps: the head so far, and the buffer that holds part of a frame. */
  long unfinishedBytes() {
    boolean inFrame = skip > 0 || leadBytes > 0;
    return 2L * headBytes + (inFrame ? 2L * Math.max(lastRead, H2Stream.FRAME) : 0);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    lastRead = bytes.capacity();
    for (int at = bytes.readerIndex(); at < bytes.writerIndex(); ) {
      if (skip == 0) {
        readLead(bytes.getUnsignedByte(at++));
      } else {
        int count = Math.min(skip, bytes.writerIndex() - at);
        at += count;
        skip -= count;
        headBytes += inHead ? count : 0;
        if (skip == 0 && lastOfHead) {
          inHead = false;
          headBytes = 0;
        }
      }
    }
    context.fireChannelRead(message);
  }

  private void readLead(int next) {
    lead = (lead << Byte.SIZE) | next;
    if (++leadBytes == LEAD_BYTES) {
      byte type = (byte) (lead >> Byte.SIZE);
      boolean ofHead = type == Http2FrameTypes.HEADERS || type == Http2FrameTypes.CONTINUATION;
      heads += ofHead && !inHead ? 1 : 0;
      inHead |= ofHead;
      lastOfHead = ofHead && (lead & Http2Flags.END_HEADERS) != 0;
      skip = STREAM_BYTES + (int) (lead >> Short.SIZE);
      lead = 0;
      leadBytes = 0;
    }
  }
}
