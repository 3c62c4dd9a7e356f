package dev.rouse.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.Syntax;
import dev.rouse.text.Printable;
import java.io.EOFException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Finds a body's own bytes among those of its connection. */
final class BodyDecoder {
  private static final int MAX_SIZE_LINE = 4096;

  /** Fifteen hexadecimal digits cannot overflow a long. */
  private static final int MAX_SIZE_DIGITS = 15;

  private enum Expecting {
    BYTES,
    CHUNK_END,
    CHUNK_SIZE,
    TRAILER,
    NOTHING
  }

  private final long length;
  private Expecting expecting;
  private long left;
  private @Nullable Headers trailers;
  private int trailerBytes;

  /** The length is in bytes, or one of the {@link Framing} constants. */
  BodyDecoder(long length) {
    this.length = length;
    if (length == Framing.STREAMED) {
      expecting = Expecting.CHUNK_SIZE;
    } else {
      left = length == Framing.UNTIL_CLOSE ? Long.MAX_VALUE : length;
      expecting = left > 0 ? Expecting.BYTES : Expecting.NOTHING;
    }
  }

  /** Takes the body's next bytes from the input; null if it needs more input, or has ended. */
  @Nullable ByteBuffer decode(ByteBuffer input) throws ProtocolException {
    while (input.hasRemaining() && expecting != Expecting.NOTHING) {
      if (expecting == Expecting.BYTES) {
        return bytes(input);
      }
      byte[] line = line(input);
      if (line == null) {
        break;
      }
      accept(line);
    }
    return null;
  }

  /** Notes that no more input will come. */
  void endOfInput() throws EOFException {
    if (length != Framing.UNTIL_CLOSE) {
      throw new EOFException("the connection closed before the end of the body");
    }
    expecting = Expecting.NOTHING;
  }

  boolean isEnded() {
    return expecting == Expecting.NOTHING;
  }

  @Nullable Headers trailers() {
    return trailers;
  }

  private ByteBuffer bytes(ByteBuffer input) {
    int count = (int) Math.min(left, input.remaining());
    ByteBuffer piece = input.slice(input.position(), count);
    input.position(input.position() + count);
    left -= count;
    if (left == 0) {
      expecting = length == Framing.STREAMED ? Expecting.CHUNK_END : Expecting.NOTHING;
    }
    return piece;
  }

  /** A bare line feed is refused: parsers disagree on whether it ends a chunk's line. */
  private byte @Nullable [] line(ByteBuffer input) throws ProtocolException {
    int end = Lines.end(input, input.position());
    int count = (end < 0 ? input.limit() : end) - input.position();
    int limit =
        expecting == Expecting.TRAILER
            ? ResponseParser.MAX_HEAD_BYTES - trailerBytes
            : MAX_SIZE_LINE;
    if (count > limit) {
      throw new ProtocolException("a chunk's size line or the trailers are too long");
    }
    if (end < 0) {
      return null;
    }
    if (count == 0 || input.get(end - 1) != '\r') {
      throw new ProtocolException("a line of a chunked body lacks its carriage return");
    }
    byte[] line = new byte[count - 1];
    input.get(line).position(end + 1);
    return line;
  }

  private void accept(byte[] line) throws ProtocolException {
    if (expecting == Expecting.CHUNK_SIZE) {
      left = size(new String(line, ISO_8859_1));
      expecting = left == 0 ? Expecting.TRAILER : Expecting.BYTES;
    } else if (line.length == 0) {
      expecting = expecting == Expecting.TRAILER ? Expecting.NOTHING : Expecting.CHUNK_SIZE;
    } else if (expecting == Expecting.TRAILER) {
      trailers = trailers == null ? new Headers() : trailers;
      trailerBytes += line.length + 2;
      Lines.addHeader(line, 0, line.length, trailers);
    } else {
      throw new ProtocolException("a chunk is longer than its size");
    }
  }

  private static long size(String line) throws ProtocolException {
    int digits = 0;
    while (digits < line.length() && HexFormat.isHexDigit(line.charAt(digits))) {
      digits++;
    }
    String rest = line.substring(digits).trim();
    if (digits == 0
        || digits > MAX_SIZE_DIGITS
        || !(rest.isEmpty() || rest.startsWith(";"))
        || !Syntax.isValue(line)) {
      throw new ProtocolException("a chunk's size is " + Printable.quoted(line));
    }
    return HexFormat.fromHexDigitsToLong(line, 0, digits);
  }
}
