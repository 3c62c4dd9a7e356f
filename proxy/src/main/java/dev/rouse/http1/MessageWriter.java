package dev.rouse.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.transport.Connection;
import dev.rouse.transport.Sink;
import dev.rouse.transport.SocketOutput;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.EncoderException;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpObjectEncoder;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes messages to a connection. A head and a small body leave in one system call. */
public final class MessageWriter implements Sink {
  private final Connection connection;
  private final SocketOutput output;
  private final Encoder encoder = new Encoder();

  /** The bytes still to be written of the body, or one of the {@link Framing} constants. */
  private long left;

  private boolean tunnel;
  private boolean ended;

  /** Whether a delay is allowed, and none of the message has been sent. */
  private boolean mayWait;

  public MessageWriter(Connection connection) {
    this.connection = connection;
    this.output = connection.output();
  }

  /**
   * Writes a head, to whose fields it adds the announcement of chunks if there are to be any.
   *
   * @param length of the body in bytes, or one of the {@link Framing} constants
   */
  public void begin(String first, String second, String third, Headers fields, long length) {
    left = length;
    ended = false;
    mayWait = false;
    boolean chunked = length == Framing.STREAMED;
    if (chunked) {
      fields.add(Headers.TRANSFER_ENCODING, "chunked");
    }
    encoder.send(new MessageHead(new String[] {first, second, third}, fields, chunked));
    if (!chunked) {
      // Other bodies need no encoding, so the encoder is done with this message.
      encoder.send(LastHttpContent.EMPTY_LAST_CONTENT);
    }
  }

  /** Lets the message, if it is short, leave after its end. Its connection must stay open. */
  public void allowDelay() {
    mayWait = true;
  }

  /** From now on bytes pass as they are, and their end is that of this side of the connection. */
  public void beginTunnel() {
    left = Framing.UNTIL_CLOSE;
    tunnel = true;
    mayWait = false;
    ended = false;
  }

  @Override
  public boolean hasRoom() throws IOException {
    mayWait &= output.isShort();
    return output.hasRoom();
  }

  @Override
  public void write(ByteBuf bytes) throws IOException {

    if (left == Framing.STREAMED) {
      encoder.send(bytes);
    } else if (left >= 0 && bytes.readableBytes() > left) {
      bytes.release();
      throw new ProtocolException("the body is longer than its Content-Length");
    } else {
      left -= left > 0 ? bytes.readableBytes() : 0;
      output.write(bytes);
    }
  }

  @Override
  public long sendMark() {
    return output.sendMark();
  }

  @Override
  public void flush() throws IOException {
    mayWait = false;
    output.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    if (left > 0) {
      throw new ProtocolException("the body is shorter than its Content-Length");
    }
    if (left == Framing.STREAMED) {
      left = 0;
      encoder.send(
          trailers == null
              ? LastHttpContent.EMPTY_LAST_CONTENT
              : new DefaultLastHttpContent(Unpooled.EMPTY_BUFFER, new HeaderView(trailers, false)));
    }
    if (!ended && ((mayWait && output.flushLater()) || output.flush())) {
      ended = true;
      if (tunnel) {
        connection.endOutput();
      }
    }
    return ended;
  }

  /** Whether the last message has gone out whole. */
  public boolean isEnded() {
    return ended;
  }

  /** Netty's encoder, called directly, so that bytes that need no framing can pass it by. */
  private final class Encoder extends HttpObjectEncoder<MessageHead> {
    private final List<Object> encoded = new ArrayList<>(0);

    void send(Object part) {
      try {
        encode(connection.context(), part, encoded);
        for (int i = 0; i < encoded.size(); i++) {
          output.write((ByteBuf) encoded.get(i));
        }
      } catch (Exception e) { // Netty declares this for subclasses that throw.
        throw new EncoderException(e);
      } finally {
        encoded.clear();
      }
    }

    @Override
    protected void encodeInitialLine(ByteBuf line, MessageHead head) {
      for (int part = 0; part < 3; part++) {
        line.writeCharSequence(head.part(part), ISO_8859_1);
        line.writeByte(part < 2 ? ' ' : '\r');
      }
      line.writeByte('\n');
    }
  }
}
