package dev.rouse.http1;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.wire.Sink;
import dev.rouse.wire.Wire;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One message on its way to a wire. The head and a small body leave in one system call. */
public final class MessageWriter implements Sink {
  private static final byte[] LINE_END = {'\r', '\n'};

  /** Room for a size of eight digits and two line ends. */
  private static final int CHUNK_FRAMING = 12;

  private final Wire wire;
  private final long length;
  private long written;
  private boolean ended;

  /** The body's length is in bytes, or one of the {@link Framing} constants. */
  public MessageWriter(Wire wire, long length) {
    this.wire = wire;
    this.length = length;
  }

  /** Begins a head with its request line or status line. */
  public void startLine(String first, String second, String third) {
    ByteBuffer out = wire.output(first.length() + second.length() + third.length() + 4);
    put(out, first).put((byte) ' ');
    put(out, second).put((byte) ' ');
    put(out, third).put(LINE_END);
  }

  public void header(String name, String value) {
    ByteBuffer out = wire.output(name.length() + value.length() + 4);
    put(out, name).put((byte) ':').put((byte) ' ');
    put(out, value).put(LINE_END);
  }

  public void headers(Headers fields) {
    for (int line = 0; line < fields.size(); line++) {
      header(fields.name(line), fields.value(line));
    }
  }

  /** Ends the head, announcing chunks if the body is to come in them. */
  public void endHead() {
    if (length == Framing.STREAMED) {
      header(Headers.TRANSFER_ENCODING, "chunked");
    }
    wire.output(LINE_END.length).put(LINE_END);
  }

  @Override
  public boolean write(ByteBuffer bytes) throws IOException {
    if (length >= 0 && written + bytes.remaining() > length) {
      throw new ProtocolException("the body is longer than its Content-Length");
    }
    while (bytes.hasRemaining()) {
      if (wire.room() <= 0 && !wire.flush()) {
        return false;
      }
      copy(bytes, Math.min(bytes.remaining(), wire.room()));
    }
    return true;
  }

  @Override
  public boolean flush() throws IOException {
    return wire.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    if (written < length) {
      throw new ProtocolException("the body is shorter than its Content-Length");
    }
    if (!ended && length == Framing.STREAMED) {
      wire.output(3).put((byte) '0').put(LINE_END);
      if (trailers != null) {
        headers(trailers);
      }
      wire.output(LINE_END.length).put(LINE_END);
    }
    ended = true;
    return wire.flush();
  }

  private void copy(ByteBuffer bytes, int count) {
    ByteBuffer out = wire.output(count + CHUNK_FRAMING);
    if (length == Framing.STREAMED) {
      put(out, Integer.toHexString(count)).put(LINE_END);
    }
    out.put(out.position(), bytes, bytes.position(), count).position(out.position() + count);
    bytes.position(bytes.position() + count);
    written += count;
    if (length == Framing.STREAMED) {
      out.put(LINE_END);
    }
  }

  private static ByteBuffer put(ByteBuffer out, String text) {
    int at = out.position();
    for (int i = 0; i < text.length(); i++) {
      out.put(at + i, (byte) text.charAt(i));
    }
    return out.position(at + text.length());
  }
}
