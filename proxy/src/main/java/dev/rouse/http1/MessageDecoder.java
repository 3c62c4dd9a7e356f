package dev.rouse.http1;

import dev.rouse.budget.MemoryHolder;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.text.Printable;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpObjectDecoder;
import io.netty.util.concurrent.FastThreadLocal;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Netty's decoder, run on demand instead of in a pipeline. Pipelined requests and a tunnel's first
 * bytes thus stay bytes until it is their turn. Each loop keeps a spare one for each direction, so
 * a connection needs one only while it is within a head or a chunked body.
 */
final class MessageDecoder extends HttpObjectDecoder {
  private static final int OWN_BYTES = 1024;
  private static final int SHORTEST_LINE = 3;

  private static final FastThreadLocal<@Nullable MessageDecoder> SPARE_FOR_REQUESTS =
      new FastThreadLocal<>();
  private static final FastThreadLocal<@Nullable MessageDecoder> SPARE_FOR_RESPONSES =
      new FastThreadLocal<>();

  private final boolean requests;
  private final int maxHeadBytes;
  private final List<Object> decoded = new ArrayList<>(2);
  private int next;
  private @Nullable Headers unfinished;
  private int textBytes;
  private int mostTextBytes;

  private MessageDecoder(boolean requests, int maxHeadBytes) {
    super(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(maxHeadBytes)
            .setMaxHeaderSize(maxHeadBytes)
            .setMaxChunkSize(Integer.MAX_VALUE)
            .setValidateHeaders(false)
            // Some apps end their lines with a bare line feed. A client may not.
            .setStrictLineParsing(requests));
    this.requests = requests;
    this.maxHeadBytes = maxHeadBytes;
  }

  static MessageDecoder borrow(boolean requests, int maxHeadBytes) {
    var place = requests ? SPARE_FOR_REQUESTS : SPARE_FOR_RESPONSES;
    MessageDecoder spare = place.get();
    place.set(null);
    return spare != null && spare.maxHeadBytes == maxHeadBytes
        ? spare
        : new MessageDecoder(requests, maxHeadBytes);
  }

  /** Ends its use for one message. What it has made of the rest of that message is dropped. */
  void giveBack() {
    reset();
    decoded.clear();
    next = 0;
    textBytes = 0;
    (requests ? SPARE_FOR_REQUESTS : SPARE_FOR_RESPONSES).set(this);
  }

  /** The next head or piece of a body in those bytes; null if they hold no more. */
  @Nullable HttpObject next(ChannelHandlerContext context, ByteBuf bytes) throws ProtocolException {
    if (next == decoded.size()) {
      decoded.clear();
      next = 0;
    }
    for (int left = -1;
        decoded.isEmpty() && bytes.isReadable() && left != bytes.readableBytes(); ) {
      left = bytes.readableBytes();
      try {
        decode(context, bytes, decoded);
      } catch (Exception e) { // Netty declares this, but reports a fault in what it decodes.
        throw malformed(e);
      }
      if (decoded.isEmpty() || !(decoded.get(0) instanceof DefaultHttpContent)) {
        textBytes += left - bytes.readableBytes();
        mostTextBytes = Math.max(mostTextBytes, textBytes);
      }
    }
    if (decoded.isEmpty()) {
      return null;
    }
    unfinished = null;
    textBytes = 0;
    HttpObject object = (HttpObject) decoded.set(next++, "");
    if (object.decoderResult().isFailure()) {
      throw malformed(object.decoderResult().cause());
    }
    return object;
  }

  /** Its buffer for a line never shrinks, and may be twice as large as the longest was. */
  long memory() {
    // Netty does not tell how many lines of trailers it has.
    int lines = unfinished == null ? textBytes / SHORTEST_LINE : unfinished.size();
    return OWN_BYTES + 2L * mostTextBytes + textBytes + (long) lines * MemoryHolder.LINE_BYTES;
  }

  @Override
  protected boolean isDecodingRequest() {
    return requests;
  }

  @Override
  protected HttpMessage createMessage(String[] startLine) throws ProtocolException {
    String version = startLine[requests ? 2 : 0];
    if (!version.equals(RequestHead.HTTP_1_1) && !version.equals("HTTP/1.0")) {
      String line = String.join(" ", startLine).strip();
      String message = "the message begins with " + Printable.quoted(line);
      throw line.contains("HTTP/") ? new ProtocolException(message) : new NotHttpException(message);
    }
    unfinished = new Headers();
    return new MessageHead(startLine, unfinished, false);
  }

  @Override
  protected HttpMessage createInvalidMessage() {
    return new MessageHead(new String[0], new Headers(), false);
  }

  private ProtocolException malformed(Throwable cause) {
    if (cause instanceof ProtocolException ours) {
      return ours;
    }
    return new ProtocolException(
        cause instanceof TooLongFrameException
            ? "a head, a chunk's size or the trailers are too long: over %d KiB"
                .formatted(maxHeadBytes / 1024)
            : "malformed HTTP: " + Printable.of(String.valueOf(cause.getMessage())));
  }
}
