package dev.rouse.http2;

import dev.rouse.wire.Loop;
import dev.rouse.wire.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2EventAdapter;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * One HTTP/2 connection. Undertow's own is not used, because it cuts every open stream at a GOAWAY,
 * and lets one held upload use up the window of all the others.
 */
public final class H2Connection {
  /** The streams that a client may have open on one connection. */
  private static final int MAX_STREAMS = 256;

  /** So wide that only each stream's own window ever holds a sender back. */
  private static final int CONNECTION_WINDOW = 1 << 30;

  /** What happens to a connection. Never called from within one of its own methods. */
  public interface Listener {
    /** A client has opened a stream, whose head has arrived. */
    default void opened(H2Stream stream) {}

    /** The peer's settings have arrived, a stream has ended, or the connection has closed. */
    void changed();
  }

  final Transport transport;
  final Http2ConnectionHandler codec;
  final Loop loop;

  private final ChannelHandlerContext context;
  private final Listener listener;
  private final Map<Integer, H2Stream> streams = new HashMap<>();
  private boolean greeted;
  private boolean closed;

  private H2Connection(Wire wire, boolean server, Http2Settings settings, Listener listener) {
    this.listener = listener;
    this.loop = wire.loop();
    this.transport = new Transport(wire, this::onClose);
    Frames frames = new Frames();
    this.codec = new Codecs().create(server, settings, frames);
    codec.connection().addListener(frames);
    this.context = transport.start(codec);
    widen(0, CONNECTION_WINDOW);
  }

  /** Serves a client, whose preface is in the wire's input. */
  public static H2Connection server(
      Wire wire, int maxHeaderBytes, Duration headTimeout, Listener listener) {
    Http2Settings settings =
        new Http2Settings().maxConcurrentStreams(MAX_STREAMS).maxHeaderListSize(maxHeaderBytes);
    H2Connection connection = new H2Connection(wire, true, settings, listener);
    connection.transport.tap(new HeadDeadline(wire.loop(), headTimeout, connection::close));
    return connection;
  }

  /** Greets a backend. */
  public static H2Connection client(Wire wire, int maxHeaderBytes, Listener listener) {
    Http2Settings settings =
        new Http2Settings().pushEnabled(false).maxHeaderListSize(maxHeaderBytes);
    return new H2Connection(wire, false, settings, listener);
  }

  /** Whether the peer has stated its limits, which shows that it speaks HTTP/2. */
  public boolean isGreeted() {
    return greeted;
  }

  public boolean isClosed() {
    return closed;
  }

  boolean isServer() {
    return codec.connection().isServer();
  }

  public boolean isIdle() {
    return streams.isEmpty();
  }

  /** Whether the backend would take another stream. */
  public boolean hasRoom() {
    Http2Connection state = codec.connection();
    return greeted
        && !closed
        && !state.goAwayReceived()
        && !state.goAwaySent()
        && state.local().canOpenStream()
        && state.local().lastStreamCreated() < Integer.MAX_VALUE - 2;
  }

  /** A new stream to the backend, whose head must be sent at once. */
  public H2Stream open() {
    return register(codec.connection().local().incrementAndGetNextStreamId());
  }

  /** Sends GOAWAY, and closes once the open streams have ended. */
  public void closeGracefully() {
    transport.closeGracefully();
  }

  public void close() {
    transport.closeNow();
  }

  ChannelHandlerContext context() {
    return context;
  }

  /** Lets the peer send that many more bytes on a stream, or with zero on the whole connection. */
  void widen(int streamId, int bytes) {
    withFlow(
        streamId, stream -> codec.decoder().flowController().incrementWindowSize(stream, bytes));
  }

  /** Lets the peer replace bytes that have been passed on. */
  void consume(int streamId, int bytes) {
    withFlow(streamId, stream -> codec.decoder().flowController().consumeBytes(stream, bytes));
  }

  private interface FlowChange {
    void apply(Http2Stream stream) throws Http2Exception;
  }

  private void withFlow(int streamId, FlowChange change) {
    Http2Stream stream = closed ? null : codec.connection().stream(streamId);
    if (stream != null) {
      try {
        change.apply(stream);
      } catch (Http2Exception e) {
        codec.onError(context(), false, e);
      }
      transport.flushSoon();
    }
  }

  /** The codec would keep the stream's unsent bytes until the peer has made room for the reset. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
  void reset(int streamId, Http2Error error) {
    Http2Stream stream = codec.connection().stream(streamId);
    if (stream != null) {
      codec.resetStream(context, streamId, error.code(), context.newPromise());
      codec.closeStream(stream, context.newSucceededFuture());
      transport.flushSoon();
    }
  }

  void forget(int streamId) {
    if (streams.remove(streamId) != null) {
      loop.execute(listener::changed);
    }
  }

  private H2Stream register(int id) {
    H2Stream stream = new H2Stream(this, id);
    streams.put(id, stream);
    return stream;
  }

  private void onClose() {
    closed = true;
    streams.values().forEach(H2Stream::onClosed);
    streams.clear();
    loop.execute(listener::changed);
  }

  private final class Frames extends Http2EventAdapter {
    @Override
    public void onSettingsRead(ChannelHandlerContext context, Http2Settings settings) {
      greeted = true;
      loop.execute(listener::changed);
    }

    @Override
    public void onHeadersRead(
        ChannelHandlerContext context, int id, Http2Headers headers, int padding, boolean last) {
      H2Stream known = streams.get(id);
      if (known != null) {
        known.onHeaders(headers, last);
      } else if (isServer()) {
        H2Stream stream = register(id);
        stream.onHeaders(headers, last);
        loop.execute(() -> listener.opened(stream));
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
      H2Stream stream = streams.get(id);
      if (stream == null) {
        return data.readableBytes() + padding;
      }
      stream.onData(data, last);
      return padding;
    }

    @Override
    public void onRstStreamRead(ChannelHandlerContext context, int id, long code) {
      H2Stream stream = streams.get(id);
      if (stream != null) {
        stream.onReset(code);
      }
    }

    @Override
    public void onStreamClosed(Http2Stream closedStream) {
      H2Stream stream = streams.get(closedStream.id());
      if (stream != null) {
        Http2Connection state = codec.connection();
        if (!state.isServer()
            && state.goAwayReceived()
            && closedStream.id() > state.local().lastStreamKnownByPeer()) {
          stream.onRefused();
        }
        stream.onClosed();
        forget(closedStream.id());
      }
    }
  }
}
