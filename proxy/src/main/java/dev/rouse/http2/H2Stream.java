package dev.rouse.http2;

import dev.rouse.budget.MemoryHolder;
import dev.rouse.headers.Headers;
import dev.rouse.headers.Syntax;
import dev.rouse.transport.Loops;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http2.Http2Error;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One request and its response, seen from either end. Its owner must close or reset it. */
@SuppressWarnings("FutureReturnValueIgnored") // Each write's promise has its listener already.
public final class H2Stream {
  /** What may wait for the peer's window or the socket before the writer is held back. */
  private static final int MAX_UNSENT = 64 * 1024;

  /** The largest frame that every peer takes. */
  static final int FRAME = 16 * 1024;

  /** Added to the usual 64 KiB window once a long body is being passed on. */
  private static final int WIDENING = 192 * 1024;

  /** About what the objects of a write take, however short it is. */
  private static final int PER_WRITE = 256;

  /** More heads than this before the final one are an attack, not hints. */
  private static final int MAX_HEADS = 32;

  private final H2Connection connection;
  private final int id;
  private final Deque<H2Head> heads = new ArrayDeque<>(2);
  private @Nullable Runnable listener;
  private boolean signalled;

  private @Nullable ByteBuf received;
  private int handedOut;
  private boolean widened;
  private boolean headReceived;
  private boolean allReceived;
  private @Nullable Headers trailers;

  private @Nullable H2Head unsentHead;
  private int unsent;
  private boolean allWritten;

  private boolean used;
  private boolean closed;
  private boolean refused;
  private @Nullable String failure;

  H2Stream(H2Connection connection, int id) {
    this.connection = connection;
    this.id = id;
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

  /** Whether the replica has promised that it did not act on the request. */
  public boolean isRefused() {
    return refused;
  }

  /** Whether its owner has asked for the body or answered, and so may have acted on it. */
  public boolean isUsed() {
    return used;
  }

  public long bufferedBytes() {
    return (received == null ? 0L : received.capacity()) + unsent + MemoryHolder.bytesOf(trailers);
  }

  /** Sends a head now. */
  public void send(H2Head head) {
    used = true;
    if (!closed && !connection.isClosed()) {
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

  @Nullable ByteBuf next() throws IOException {
    used = true;
    if (handedOut > 0 && !allReceived) {
      boolean widen = !widened && handedOut >= FRAME / 2 && !connection.isShortOfMemory();
      widened |= widen;
      connection.consume(id, handedOut, widen ? WIDENING : 0);
    }
    ByteBuf piece = received;
    received = null;
    handedOut = piece == null ? 0 : piece.readableBytes();
    if (piece == null && !allReceived) {
      checkOpen();
    }
    return piece;
  }

  boolean isEnded() {
    return allReceived && received == null;
  }

  @Nullable Headers trailers() {
    return trailers;
  }

  boolean hasRoom() throws IOException {
    checkOpen();
    return unsent < FRAME || (unsent < MAX_UNSENT && !connection.isShortOfMemory());
  }

  /** In slices, so that a slow reader is seen to move. The last is charged for the whole buffer. */
  void write(ByteBuf bytes) {
    sendHead(false);
    while (bytes.readableBytes() > MAX_UNSENT) {
      writeData(bytes.readRetainedSlice(MAX_UNSENT), 0, false);
    }
    writeData(bytes, bytes.capacity(), false);
  }

  long sendMark() {
    return unsent;
  }

  void flush() throws IOException {
    checkOpen();
    sendHead(false);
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
      writeData(Unpooled.EMPTY_BUFFER, 0, true);
    }
    return unsent == 0;
  }

  /** Ends the stream, unless it has ended: without blame if this side has said all. */
  public void close() {
    boolean answered = allWritten && unsent == 0 && connection.isServer();
    reset(answered ? Http2Error.NO_ERROR : Http2Error.CANCEL);
  }

  /** Ends the stream with that error, unless it has ended, and frees its buffers. */
  public void reset(Http2Error error) {
    if (received != null) {
      received.release();
      received = null;
      allReceived = false;
    }
    if (!closed) {
      closed = true;
      connection.reset(id, error);
    }
    connection.forget(id);
  }

  void onHeaders(H2Head head) {
    boolean interim = head.get(":status").startsWith("1");
    if (!Syntax.isWellFormed(head.fields())
        || heads.size() == MAX_HEADS
        || (interim && head.last())) {
      refuse("a malformed head");
      return;
    }
    if (headReceived) {
      trailers = head.fields();
    } else {
      heads.add(head);
      headReceived = !interim;
    }
    allReceived = head.last();
    signal();
  }

  /** Copies the bytes, or a short frame would keep a whole read's buffer alive. */
  void onData(ByteBuf data, boolean last) {
    if (!headReceived) {
      refuse("a body before any head");
      return;
    }
    if (data.isReadable()) {
      received = received == null ? Loops.BUFFERS.buffer(data.readableBytes()) : received;
      received.writeBytes(data);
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

  /** Tells its owner what has happened. A client's new stream is first given an owner. */
  void deliver(H2Connection.Listener connectionListener) {
    signalled = false;
    if (listener != null) {
      listener.run();
    } else if (failure == null && !heads.isEmpty()) {
      connectionListener.opened(this, heads.remove());
    } else {
      reset(Http2Error.INTERNAL_ERROR);
    }
  }

  private void sendHead(boolean last) {
    H2Head head = unsentHead;
    if (head != null) {
      unsentHead = null;
      send(new H2Head(head.pseudo(), head.fields(), last));
    }
  }

  private void writeData(ByteBuf data, int charged, boolean last) {
    if (closed || connection.isClosed()) {
      data.release();
      fail("the HTTP/2 stream closed early");
    } else {
      ChannelPromise promise = promise(charged);
      connection.codec.encoder().writeData(connection.context(), id, data, 0, last, promise);
    }
  }

  /** Counts the buffer of a frame as unsent until the socket has taken it. */
  private ChannelPromise promise(int bytes) {
    int weight = bytes + PER_WRITE;
    unsent += weight;
    connection.flushSoon();
    return connection
        .context()
        .newPromise()
        .addListener(
            result -> {
              if (result.isSuccess()) {
                unsent -= weight;
                signal();
              } else {
                fail(String.valueOf(result.cause().getMessage()));
              }
            });
  }

  private void refuse(String cause) {
    fail(cause);
    reset(Http2Error.PROTOCOL_ERROR);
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

  private void signal() {
    if (!signalled) {
      signalled = true;
      connection.signal(this);
    }
  }
}
