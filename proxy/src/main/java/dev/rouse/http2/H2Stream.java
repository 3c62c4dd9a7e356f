package dev.rouse.http2;

import dev.rouse.headers.Headers;
import dev.rouse.wire.Backlog;
import dev.rouse.wire.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Headers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One request and its response, seen from either end. Its owner must close or abort it. */
@SuppressWarnings("FutureReturnValueIgnored") // Each write's promise has its listener already.
public final class H2Stream {
  /** What may wait for the peer's window or the socket before the writer is held back. */
  private static final int MAX_UNSENT = 64 * 1024;

  /** The largest frame that every peer takes. */
  static final int FRAME = 16 * 1024;

  /** Added to the usual 64 KiB window once a long body is being passed on. */
  private static final int WIDENING = 192 * 1024;

  /** More heads than this before the final one are an attack, not hints. */
  private static final int MAX_HEADS = 32;

  private final H2Connection connection;
  private final int id;
  private final Deque<H2Head> heads = new ArrayDeque<>(2);
  private final Backlog.Account account;
  private Runnable listener = () -> {};
  private boolean signalled;

  private final Arrivals received = new Arrivals();
  private int lent;
  private boolean widened;
  private boolean headReceived;
  private boolean allReceived;
  private @Nullable Headers trailers;

  private @Nullable H2Head unsentHead;
  private int unsent;
  private boolean allWritten;

  /** Whether its owner has asked for the body or answered, and so may have acted on it. */
  private boolean used;

  private boolean closed;
  private boolean refused;
  private @Nullable String failure;

  H2Stream(H2Connection connection, int id) {
    this.connection = connection;
    this.id = id;
    this.account = connection.loop.backlog().open(this::shed);
  }

  /** The listener hears of anything that arrives, of room to write, and of a reset. */
  public void listen(Runnable next) {
    listener = next;
  }

  /** The next head that has arrived, interim ones included. */
  public @Nullable H2Head nextHead() throws IOException {
    if (heads.isEmpty()) {
      checkOpen();
    }
    return heads.poll();
  }

  /** Whether the stream ended before both sides had said all. */
  public boolean isBroken() {
    return failure != null;
  }

  /** Whether the backend has promised that it did not act on the request. */
  public boolean isRefused() {
    return refused;
  }

  /** Sends a head now. */
  public void send(H2Head head) {
    used = true;
    if (!closed) {
      allWritten = head.last();
      connection
          .codec
          .encoder()
          .writeHeaders(connection.context(), id, head.encode(), 0, head.last(), promise(0));
    }
  }

  /** Keeps a head until it is known whether a body follows: gRPC tells its errors by that. */
  public void sendWithBody(H2Head head) {
    unsentHead = head;
  }

  @Nullable ByteBuffer next() throws IOException {
    used = true;
    if (lent > 0 && !allReceived) {
      connection.consume(id, lent);
      if (!widened && lent + received.memory() >= Wire.BATCH && !isTight()) {
        widened = true;
        connection.widen(id, WIDENING);
      }
    }
    ByteBuffer piece = received.poll();
    lent = piece == null ? 0 : piece.remaining();
    settle();
    if (piece == null && !allReceived) {
      checkOpen();
    }
    return piece;
  }

  boolean isEnded() {
    return allReceived && received.isEmpty();
  }

  @Nullable Headers trailers() {
    return trailers;
  }

  boolean write(ByteBuffer bytes) throws IOException {
    connection.loop.backlog().enforce();
    flush();
    while (bytes.hasRemaining()) {
      if (unsent >= (isTight() ? Wire.BATCH : MAX_UNSENT)) {
        return false;
      }
      byte[] piece = new byte[Math.min(bytes.remaining(), FRAME)];
      bytes.get(piece);
      writeData(Unpooled.wrappedBuffer(piece), false);
    }
    return true;
  }

  boolean flush() throws IOException {
    checkOpen();
    sendHead(false);
    return true;
  }

  boolean end(@Nullable Headers last) throws IOException {
    if (allWritten && unsent == 0) {
      return true;
    }
    checkOpen();
    sendHead(last == null);
    if (!allWritten && last != null) {
      send(new H2Head(new Headers(), last, true));
    } else if (!allWritten) {
      allWritten = true;
      writeData(Unpooled.EMPTY_BUFFER, true);
    }
    return unsent == 0;
  }

  /** Ends the stream, unless it has ended: without blame if this side has said all. */
  public void close() {
    boolean answered = allWritten && unsent == 0 && connection.isServer();
    reset(answered ? Http2Error.NO_ERROR : Http2Error.CANCEL);
  }

  /** Ends the stream so that the peer sees a failure. */
  public void abort() {
    reset(Http2Error.INTERNAL_ERROR);
  }

  void onHeaders(Http2Headers headers, boolean last) {
    H2Head head = H2Head.of(headers, last);
    if (!head.isWellFormed() || heads.size() == MAX_HEADS) {
      fail("a malformed head");
      reset(Http2Error.PROTOCOL_ERROR);
      return;
    }
    if (headReceived) {
      trailers = head.fields();
    } else {
      heads.add(head);
      headReceived = !head.get(":status").startsWith("1");
    }
    allReceived = last;
    signal();
  }

  void onData(ByteBuf data, boolean last) {
    if (data.isReadable()) {
      received.add(data);
      settle();
    }
    allReceived = last;
    signal();
  }

  void onReset(long code) {
    Http2Error error = Http2Error.valueOf(code);
    refused = error == Http2Error.REFUSED_STREAM;
    fail("the stream was reset with " + (error == null ? code : error));
  }

  void onRefused() {
    refused = true;
  }

  void onClosed() {
    closed = true;
    if (!allReceived || !allWritten || connection.isClosed()) {
      fail("the HTTP/2 stream closed early");
    }
  }

  private void sendHead(boolean last) {
    H2Head head = unsentHead;
    if (head != null) {
      unsentHead = null;
      send(new H2Head(head.pseudo(), head.fields(), last));
    }
  }

  private void writeData(ByteBuf data, boolean last) {
    ChannelPromise promise = promise(data.readableBytes());
    connection.codec.encoder().writeData(connection.context(), id, data, 0, last, promise);
  }

  /** Counts a frame as unsent until the connection has taken it. */
  private ChannelPromise promise(int bytes) {
    int weight = bytes + Transport.PER_WRITE;
    unsent += weight;
    settle();
    connection.transport.flushSoon();
    return connection
        .context()
        .newPromise()
        .addListener(
            result -> {
              if (result.isSuccess()) {
                unsent -= weight;
                settle();
                signal();
              } else {
                fail(String.valueOf(result.cause().getMessage()));
              }
            });
  }

  private void settle() {
    account.keep((long) received.memory() + lent + unsent);
  }

  private boolean isTight() {
    return connection.loop.backlog().isTight();
  }

  /** A client may safely send again what nobody has acted on, and is told so. */
  private void shed() {
    fail("the buffers for HTTP/2 were full");
    reset(used ? Http2Error.ENHANCE_YOUR_CALM : Http2Error.REFUSED_STREAM);
  }

  private void reset(Http2Error error) {
    account.close();
    allReceived &= received.isEmpty();
    received.clear();
    if (!closed) {
      connection.reset(id, error);
    }
    connection.forget(id);
    closed = true;
  }

  private void checkOpen() throws IOException {
    if (failure != null) {
      throw new IOException(failure);
    }
  }

  private void fail(String cause) {
    failure = failure == null ? cause : failure;
    signal();
  }

  /** In a later turn, so that the listener never writes from within the codec. */
  private void signal() {
    if (!signalled) {
      signalled = true;
      connection.loop.execute(
          () -> {
            signalled = false;
            listener.run();
          });
    }
  }
}
