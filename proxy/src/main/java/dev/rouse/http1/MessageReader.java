package dev.rouse.http1;

import static java.util.Objects.requireNonNull;

import dev.rouse.budget.MemoryHolder;
import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.Syntax;
import dev.rouse.transport.Connection;
import dev.rouse.transport.Loops;
import dev.rouse.transport.SocketInput;
import dev.rouse.transport.Source;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import org.jspecify.annotations.Nullable;

/** Reads the messages that arrive on a connection: a head, then its body, then the next head. */
public final class MessageReader implements Source {
  /** The most that a response's head, or its trailers, may take. */
  public static final int MAX_RESPONSE_HEAD_BYTES = 64 * 1024;

  private final Connection connection;
  private final SocketInput input;
  private final boolean requests;
  private final int maxHeadBytes;
  private @Nullable MessageDecoder decoder;

  /** The bytes still to come of the body, or one of the {@link Framing} constants. */
  private long left;

  private @Nullable Headers trailers;

  private MessageReader(Connection connection, boolean requests, int maxHeadBytes) {
    this.connection = connection;
    this.input = connection.input();
    this.requests = requests;
    this.maxHeadBytes = maxHeadBytes;
  }

  public static MessageReader ofRequests(Connection connection, int maxHeadBytes) {
    return new MessageReader(connection, true, maxHeadBytes);
  }

  public static MessageReader ofResponses(Connection connection) {
    return new MessageReader(connection, false, MAX_RESPONSE_HEAD_BYTES);
  }

  /** The next head, which must be followed by {@link #beginBody}; null if it is not whole yet. */
  public @Nullable MessageHead nextHead() throws ProtocolException {
    if (input.isEmpty()) {
      return null;
    }
    if (decoder == null) {
      decoder = MessageDecoder.borrow(requests, maxHeadBytes);
    }
    return (MessageHead) decode(decoder);
  }

  /** The length is in bytes, or one of the {@link Framing} constants. */
  public void beginBody(long length) {
    left = length;
    trailers = null;
    if (length != Framing.STREAMED) {
      returnDecoder();
    }
  }

  @Override
  public @Nullable ByteBuf next() throws IOException {
    ByteBuf piece = left == Framing.STREAMED ? nextChunk() : nextPlain();
    if (piece == null && left != 0 && input.isEnded()) {
      IOException failure = connection.failure();
      if (failure != null) {
        throw failure;
      } else if (left != Framing.UNTIL_CLOSE) {
        throw new EOFException("the connection closed before the end of the body");
      }
      left = 0;
    }
    return piece;
  }

  @Override
  public boolean isEnded() {
    return left == 0;
  }

  @Override
  public @Nullable Headers trailers() {
    return trailers;
  }

  /** Forgets the message that has ended, before the connection goes idle. */
  public void forget() {
    trailers = null;
  }

  /** Whether a head has begun to arrive, once the body before it has ended. */
  public boolean isWithinHead() {
    return decoder != null;
  }

  /** What it keeps of an unfinished head, or for a chunked body. */
  public long memory() {
    return decoder == null ? MemoryHolder.bytesOf(trailers) : decoder.memory();
  }

  private @Nullable ByteBuf nextPlain() {
    if (left == 0) {
      return null;
    }
    ByteBuf piece = input.take(left > 0 ? left : Long.MAX_VALUE);
    if (piece != null && left > 0) {
      left -= piece.readableBytes();
    }
    return piece;
  }

  private @Nullable ByteBuf nextChunk() throws ProtocolException {
    HttpContent chunk = (HttpContent) decode(requireNonNull(decoder));
    if (!(chunk instanceof LastHttpContent last)) {
      return chunk == null ? null : unsliced(chunk.content());
    }
    Headers fields = new Headers();
    last.trailingHeaders().forEach(line -> fields.add(line.getKey(), line.getValue()));
    if (!Syntax.isWellFormed(fields) || fields.size() > HeaderView.MAX_LINES) {
      throw new ProtocolException("the trailers are malformed, or too many");
    }
    trailers = fields.size() == 0 ? null : fields;
    left = 0;
    returnDecoder();
    return null;
  }

  private @Nullable HttpObject decode(MessageDecoder with) throws ProtocolException {
    HttpObject object = with.next(connection.context(), input.bytes());
    input.parsed(object == null);
    return object;
  }

  /** A slice would keep a whole read's buffer alive, and be charged only for itself. */
  private static ByteBuf unsliced(ByteBuf slice) {
    ByteBuf copy = Loops.BUFFERS.buffer(slice.readableBytes()).writeBytes(slice);
    slice.release();
    return copy;
  }

  private void returnDecoder() {
    if (decoder != null) {
      decoder.giveBack();
      decoder = null;
    }
  }
}
