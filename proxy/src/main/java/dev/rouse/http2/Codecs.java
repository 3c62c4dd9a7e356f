package dev.rouse.http2;

import io.netty.handler.codec.http2.AbstractHttp2ConnectionHandlerBuilder;
import io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.netty.handler.codec.http2.Http2ConnectionEncoder;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2FrameListener;
import io.netty.handler.codec.http2.Http2Settings;

/** Sets Netty's codec up for a proxy, where one connection may carry many clients' requests. */
final class Codecs extends AbstractHttp2ConnectionHandlerBuilder<Http2ConnectionHandler, Codecs> {
  /** Far above honest cancellations, and far below a rapid-reset attack. */
  private static final int MAX_RESETS_PER_SECOND = 1000;

  Http2ConnectionHandler create(boolean server, Http2Settings settings, Http2FrameListener frames) {
    server(server);
    initialSettings(settings);
    frameListener(frames);
    gracefulShutdownTimeoutMillis(-1);
    decoderEnforceMaxRstFramesPerWindow(server ? MAX_RESETS_PER_SECOND : 0, 1);
    encoderEnforceMaxRstFramesPerWindow(server ? MAX_RESETS_PER_SECOND : 0, 1);
    return build();
  }

  @Override
  protected Http2ConnectionHandler build(
      Http2ConnectionDecoder decoder, Http2ConnectionEncoder encoder, Http2Settings settings) {
    return new Http2ConnectionHandler(decoder, encoder, settings) {};
  }
}
