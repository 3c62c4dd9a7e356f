package dev.rouse.http2;

import static java.util.Objects.requireNonNull;

import dev.rouse.budget.MemoryBudget.Pressure;
import dev.rouse.budget.MemoryHolder.Activity;
import dev.rouse.http1.MessageReader;
import dev.rouse.transport.Connection;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP/2 connection. Its streams hear of their frames only once the codec has returned, so that
 * nobody writes from within it.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
public final class H2Connection implements Connection.User {
  /** The streams that a client may have open on one connection. */
  private static final int MAX_STREAMS = 256;

  /** So wide that only each stream's own window ever holds a sender back. */
  private static final int CONNECTION_WINDOW = 1 << 30;

  /** Only heads and acknowledgements can pile up so far: the peer asks, and never reads. */
  private static final int MAX_UNREAD_BYTES = 4 * 1024 * 1024;

  /** The codec's objects and its two tables of headers. */
  private static final int CODEC_BYTES = 16 * 1024;

  private static final Duration FOR_EVER = Duration.ofSeconds(Long.MAX_VALUE);

  /** What happens to a connection. Never called from within one of its own methods. */
  public interface Listener {
    /** A client has opened a stream. */
    default void opened(H2Stream stream, H2Head head) {}

    /** The peer's settings have arrived, a stream has ended, or the connection has closed. */
    void changed();
  }

  final H2Codec codec;
  final Map<Integer, H2Stream> streams = new HashMap<>();

  private final Connection connection;
  private final Listener listener;
  private final FrameTracker frames;
  private final Duration headTimeout;
  private final Duration idleTimeout;
  private final Deque<H2Stream> signalled = new ArrayDeque<>(4);
  private @Nullable ChannelHandlerContext context;
  private Activity activity = Activity.EXPECTING;
  private int timedHead;
  private boolean greeted;
  private boolean used;
  private boolean listenerDue;
  private boolean turnQueued;

  private H2Connection(
      Connection connection,
      boolean server,
      Http2Settings settings,
      Duration headTimeout,
      Duration idleTimeout,
      Listener listener) {
    this.connection = connection;
    this.listener = listener;
    this.headTimeout = headTimeout;
    this.idleTimeout = idleTimeout;
    this.frames = new FrameTracker(server);
    this.codec = H2Codec.create(server, settings, new H2Events(this));
  }

  /** To serve a client, whose preface is in the connection's input. */
  public static H2Connection server(
      Connection connection,
      int maxHeaderBytes,
      Duration headTimeout,
      Duration idleTimeout,
      Listener listener) {
    Http2Settings settings =
        new Http2Settings().maxConcurrentStreams(MAX_STREAMS).maxHeaderListSize(maxHeaderBytes);
    return new H2Connection(connection, true, settings, headTimeout, idleTimeout, listener);
  }

  /** To greet a replica. */
  public static H2Connection client(
      Connection connection, Duration headTimeout, Duration idleTimeout, Listener listener) {
    Http2Settings settings =
        new Http2Settings()
            .pushEnabled(false)
            .maxHeaderListSize(MessageReader.MAX_RESPONSE_HEAD_BYTES);
    return new H2Connection(connection, false, settings, headTimeout, idleTimeout, listener);
  }

  public void start() {
    connection.use(this);
    connection.passInputTo(frames, codec);
    withFlow(
        0, all -> codec.decoder().flowController().incrementWindowSize(all, CONNECTION_WINDOW));
    changed();
  }

  /** Whether the peer has stated its limits, which shows that it speaks HTTP/2. */
  public boolean isGreeted() {
    return greeted;
  }

  public boolean isClosed() {
    return connection.isClosed();
  }

  public boolean isIdle() {
    return streams.isEmpty();
  }

  /** Whether the replica would take another stream. */
  public boolean hasRoom() {
    Http2Connection state = codec.connection();
    return greeted
        && !isClosed()
        && !state.goAwayReceived()
        && !state.goAwaySent()
        && state.local().canOpenStream()
        && state.local().lastStreamCreated() < Integer.MAX_VALUE - 2;
  }

  /** A new stream to the replica, whose head must be sent at once. */
  public H2Stream open() {
    H2Stream stream = register(codec.connection().local().incrementAndGetNextStreamId());
    updateActivity();
    return stream;
  }

  /** Sends GOAWAY, and closes once the open streams have ended. */
  public void closeGracefully() {
    if (!isClosed()) {
      context().channel().close();
    }
  }

  public void close() {
    connection.abort();
  }

  @Override
  public void changed() {
    if (isClosed()) {
      List.copyOf(streams.values()).forEach(H2Stream::onClosed);
      streams.clear();
      listenerDue = true;
    }
    for (H2Stream stream = signalled.poll(); stream != null; stream = signalled.poll()) {
      stream.deliver(listener);
    }
    updateActivity();
    if (connection.output().pending() > MAX_UNREAD_BYTES) {
      close();
    }
    if (listenerDue) {
      listenerDue = false;
      listener.changed();
    }
  }

  @Override
  public long memory() {
    return CODEC_BYTES + frames.unfinishedBytes();
  }

  @Override
  public void beforeShed() {
    int last = codec.connection().remote().lastStreamCreated();
    Http2Error error = isIdle() ? Http2Error.NO_ERROR : Http2Error.ENHANCE_YOUR_CALM;
    codec.goAway(context(), last, error.code(), Unpooled.EMPTY_BUFFER, context().newPromise());
    context().flush();
  }

  @Override
  public void timedOut(Connection same) {
    if (activity == Activity.IDLE) {
      beforeShed();
    }
    connection.close();
  }

  ChannelHandlerContext context() {
    if (context == null) {
      context = connection.context().pipeline().context(codec);
    }
    return requireNonNull(context);
  }

  boolean isServer() {
    return codec.connection().isServer();
  }

  /** Whether buffers should be small. */
  boolean isShortOfMemory() {
    return connection.loop().budget().isAbove(Pressure.MODERATE);
  }

  /** Lets the peer replace bytes that have been passed on, and send that many more besides. */
  void consume(int streamId, int bytes, int more) {
    withFlow(
        streamId,
        stream -> {
          codec.decoder().flowController().consumeBytes(stream, bytes);
          if (more > 0) {
            codec.decoder().flowController().incrementWindowSize(stream, more);
          }
        });
  }

  /** The codec would keep the stream's unsent bytes until the peer has made room for the reset. */
  void reset(int streamId, Http2Error error) {
    Http2Stream stream = isClosed() ? null : codec.connection().stream(streamId);
    if (stream != null) {
      codec.resetStream(context(), streamId, error.code(), context().newPromise());
      codec.closeStream(stream, context().newSucceededFuture());
      flushSoon();
    }
  }

  H2Stream register(int id) {
    H2Stream stream = new H2Stream(this, id);
    streams.put(id, stream);
    codec.opened(id);
    used = true;
    return stream;
  }

  void forget(int streamId) {
    if (streams.remove(streamId) != null) {
      listenerDue = true;
      flushSoon();
    }
  }

  void onSettings() {
    greeted = true;
    listenerDue = true;
  }

  void signal(H2Stream stream) {
    signalled.add(stream);
    flushSoon();
  }

  /** What all streams write in this turn of the loop leaves together. */
  void flushSoon() {
    if (!turnQueued) {
      turnQueued = true;
      connection.loop().execute(this::flush);
    }
  }

  private void flush() {
    turnQueued = false;
    if (!isClosed()) {
      codec.flush(context());
    }
    changed();
    connection.settle();
    connection.loop().ledger().enforce();
  }

  private void updateActivity() {
    int head = frames.unfinishedHead();
    Activity now = streams.isEmpty() ? Activity.IDLE : Activity.ACTIVE;
    if (head != 0) {
      now = streams.isEmpty() ? Activity.WAITING : Activity.EXPECTING;
    } else if (!greeted || (isServer() && !used)) {
      now = Activity.EXPECTING;
    }
    if (now != activity || head != timedHead) {
      activity = now;
      timedHead = head;
      connection.await(
          now,
          switch (now) {
            case IDLE -> idleTimeout;
            case EXPECTING, WAITING -> headTimeout;
            case ACTIVE -> FOR_EVER;
          });
    }
    if (streams.isEmpty()) {
      connection.chargeTo(null);
    }
  }

  private interface FlowChange {
    void apply(Http2Stream stream) throws Http2Exception;
  }

  private void withFlow(int streamId, FlowChange change) {
    Http2Stream stream = isClosed() ? null : codec.connection().stream(streamId);
    if (stream != null) {
      try {
        change.apply(stream);
      } catch (Http2Exception e) {
        codec.onError(context(), false, e);
      }
      flushSoon();
    }
  }
}
