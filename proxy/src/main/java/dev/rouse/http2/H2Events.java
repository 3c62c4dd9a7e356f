package dev.rouse.http2;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2EventAdapter;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;

/** Takes what the codec has read to the stream that it is for. */
final class H2Events extends Http2EventAdapter {
  private final H2Connection connection;

  H2Events(H2Connection connection) {
    this.connection = connection;
  }

  @Override
  public void onSettingsRead(ChannelHandlerContext context, Http2Settings settings) {
    connection.onSettings();
  }

  @Override
  public void onHeadersRead(
      ChannelHandlerContext context, int id, Http2Headers headers, int padding, boolean last) {
    H2Stream stream = connection.streams.get(id);
    if (stream != null || connection.isServer()) {
      (stream != null ? stream : connection.register(id)).onHeaders(H2Head.of(headers, last));
    }
  }

  @Override
  public void onHeadersRead(
      ChannelHandlerContext context,
      int id,
      Http2Headers headers,
      int parent,
      short weight,
      boolean exclusive,
      int padding,
      boolean last) {
    onHeadersRead(context, id, headers, padding, last);
  }

  /** Returns the bytes that the peer may replace at once; the rest when they are passed on. */
  @Override
  public int onDataRead(
      ChannelHandlerContext context, int id, ByteBuf data, int padding, boolean last) {
    H2Stream stream = connection.streams.get(id);
    if (stream == null) {
      return data.readableBytes() + padding;
    }
    stream.onData(data, last);
    return padding;
  }

  @Override
  public void onRstStreamRead(ChannelHandlerContext context, int id, long code) {
    H2Stream stream = connection.streams.get(id);
    if (stream != null) {
      stream.onReset(code);
    }
  }

  @Override
  public void onStreamClosed(Http2Stream closed) {
    H2Stream stream = connection.streams.get(closed.id());
    if (stream != null) {
      Http2Connection state = connection.codec.connection();
      if (!state.isServer()
          && state.goAwayReceived()
          && closed.id() > state.local().lastStreamKnownByPeer()) {
        stream.onRefused();
      }
      stream.onClosed();
      connection.forget(closed.id());
    }
  }
}
