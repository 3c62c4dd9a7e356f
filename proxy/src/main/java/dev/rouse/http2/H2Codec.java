package dev.rouse.http2;

import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http2.AbstractHttp2ConnectionHandlerBuilder;
import io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.netty.handler.codec.http2.Http2ConnectionEncoder;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2EventAdapter;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameListener;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Netty's codec, set up for a proxy, where one connection may carry many clients' requests. */
final class H2Codec extends Http2ConnectionHandler {
  private static final Logger LOG = Logger.getLogger(H2Codec.class.getName());

  /** Far above honest cancellations, and far below a rapid-reset attack. */
  private static final int MAX_RESETS_PER_SECOND = 1000;

  /** Frames for a stream up to this one may have crossed our reset on their way. */
  private int highestReset;

  /** The latest numbers that the client has passed over lie between these two. */
  private int beforeGap;

  private int afterGap;
  private int lastOpened = -1;

  private H2Codec(
      Http2ConnectionDecoder decoder, Http2ConnectionEncoder encoder, Http2Settings settings) {
    super(decoder, encoder, settings);
  }

  static H2Codec create(boolean server, Http2Settings settings, Http2EventAdapter events) {
    H2Codec codec = new Builder().create(server, settings, events);
    codec.connection().addListener(events);
    return codec;
  }

  void opened(int streamId) {
    if (streamId > lastOpened + 2) {
      beforeGap = lastOpened;
      afterGap = streamId;
    }
    lastOpened = streamId;
  }

  @Override
  public ChannelFuture resetStream(
      ChannelHandlerContext context, int streamId, long errorCode, ChannelPromise promise) {
    highestReset = Math.max(highestReset, streamId);
    return super.resetStream(context, streamId, errorCode, promise);
  }

  /** Netty only resets a stream that gets a head after its end, where RFC 9113 asks for more. */
  @Override
  protected void onStreamError(
      ChannelHandlerContext context,
      boolean outbound,
      Throwable cause,
      Http2Exception.StreamException error) {
    int id = error.streamId();
    Http2Stream stream = connection().stream(id);
    boolean fromClient = !outbound && connection().isServer();
    if (fromClient && stream == null && id > highestReset && isAboutAHead(error)) {
      Http2Error code = id > beforeGap && id < afterGap ? Http2Error.PROTOCOL_ERROR : error.error();
      onError(context, false, Http2Exception.connectionError(code, "Stream %d", id));
    } else if (fromClient && stream != null && isAboutAHead(error) && hasEnded(stream)) {
      var closed = Http2Exception.streamError(id, Http2Error.STREAM_CLOSED, "It has ended");
      super.onStreamError(context, false, cause, (Http2Exception.StreamException) closed);
    } else {
      highestReset = Math.max(highestReset, id);
      super.onStreamError(context, outbound, cause, error);
    }
  }

  /** Whatever is not about HTTP/2 has been dealt with by the connection before this handler. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.log(Level.FINE, "An HTTP/2 connection failed", cause);
    onError(context, false, cause);
  }

  private static boolean hasEnded(Http2Stream stream) {
    return stream.state() == Http2Stream.State.HALF_CLOSED_REMOTE;
  }

  private static boolean isAboutAHead(Http2Exception error) {
    String message = String.valueOf(error.getMessage());
    return message.contains("HEADERS frame") || message.contains("too many headers");
  }

  private static final class Builder
      extends AbstractHttp2ConnectionHandlerBuilder<H2Codec, Builder> {
    H2Codec create(boolean server, Http2Settings settings, Http2FrameListener frames) {
      server(server);
      initialSettings(settings);
      frameListener(frames);
      gracefulShutdownTimeoutMillis(-1);
      decoderEnforceMaxRstFramesPerWindow(server ? MAX_RESETS_PER_SECOND : 0, 1);
      // The resets that we send are bounded by the frames that a client may leave unread.
      encoderEnforceMaxRstFramesPerWindow(0, 0);
      return build();
    }

    @Override
    protected H2Codec build(
        Http2ConnectionDecoder decoder, Http2ConnectionEncoder encoder, Http2Settings settings) {
      return new H2Codec(decoder, encoder, settings);
    }
  }
}
