package dev.rouse.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.headers.Syntax;
import dev.rouse.text.Printable;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the heads of responses. Undertow's client is not used for this: it takes 103 for the final
 * response, which leaves the real one to the connection's next request.
 */
public final class ResponseParser {
  /** The most that a response's head, or a body's trailers, may take. */
  public static final int MAX_HEAD_BYTES = 64 * 1024;

  private static final int REASON_AT = "HTTP/1.1 200 ".length();

  private boolean persistent;

  /** Takes the next head from the bytes; takes nothing and returns null if it is not whole yet. */
  public @Nullable ResponseHead parse(ByteBuffer bytes, String method) throws ProtocolException {
    int length = headLength(bytes);
    if (length > MAX_HEAD_BYTES || (length == 0 && bytes.remaining() > MAX_HEAD_BYTES)) {
      throw new ProtocolException(
          "the response's head is longer than " + MAX_HEAD_BYTES / 1024 + " KiB");
    }
    if (length == 0) {
      return null;
    }
    byte[] head = new byte[length];
    bytes.get(head);
    Headers fields = new Headers();
    String statusLine = "";
    int from = 0;
    for (int at = 0; at < length; at++) {
      if (head[at] == '\n') {
        int to = at > from && head[at - 1] == '\r' ? at - 1 : at;
        if (from == 0) {
          statusLine = new String(head, 0, to, ISO_8859_1);
        } else if (to > from) {
          Lines.addHeader(head, from, to, fields);
        }
        from = at + 1;
      }
    }
    return head(statusLine, fields, method);
  }

  /** Whether the last head lets its connection carry another request. */
  public boolean isPersistent() {
    return persistent;
  }

  private ResponseHead head(String line, Headers fields, String method) throws ProtocolException {
    int status = status(line);
    persistent =
        line.startsWith(RequestHead.HTTP_1_1)
            ? !fields.hasToken(Headers.CONNECTION, "close")
            : fields.hasToken(Headers.CONNECTION, "keep-alive");
    long length = Framing.length(fields, Framing.UNTIL_CLOSE);
    if (length == Framing.AMBIGUOUS) {
      length = settle(fields);
    }
    if (status == ResponseHead.SWITCHING_PROTOCOLS) {
      length = Framing.UNTIL_CLOSE;
    } else if (!Framing.allowsBody(method, status)) {
      length = 0;
    }
    persistent &= length != Framing.UNTIL_CLOSE;
    String reason = line.length() > REASON_AT ? line.substring(REASON_AT) : "";
    return new ResponseHead(status, reason, fields, length);
  }

  /** Apps do repeat their length, or give one beside chunks; the standard says what that means. */
  private long settle(Headers fields) throws ProtocolException {
    List<String> lengths = fields.all(Headers.CONTENT_LENGTH);
    if (fields.first(Headers.TRANSFER_ENCODING) != null) {
      fields.remove(Headers.CONTENT_LENGTH);
    } else if (Set.copyOf(lengths).size() == 1) {
      fields.set(Headers.CONTENT_LENGTH, lengths.get(0));
    }
    long length = Framing.length(fields, Framing.AMBIGUOUS);
    if (length == Framing.AMBIGUOUS) {
      throw new ProtocolException("the response's length is ambiguous");
    }
    persistent = false;
    return length;
  }

  private static int status(String line) throws ProtocolException {
    boolean sound =
        line.length() >= REASON_AT - 1
            && (line.startsWith("HTTP/1.1 ") || line.startsWith("HTTP/1.0 "))
            && (line.length() < REASON_AT || line.charAt(REASON_AT - 1) == ' ')
            && Syntax.isValue(line);
    int status = 0;
    for (int at = REASON_AT - 4; sound && at < REASON_AT - 1; at++) {
      sound = line.charAt(at) >= '0' && line.charAt(at) <= '9';
      status = 10 * status + line.charAt(at) - '0';
    }
    if (!sound || status < ResponseHead.CONTINUE) {
      throw new ProtocolException("the response begins with " + Printable.quoted(line));
    }
    return status;
  }

  /** The bytes up to and with the first empty line; zero if that has not arrived. */
  private static int headLength(ByteBuffer bytes) {
    int from = bytes.position();
    for (int end = Lines.end(bytes, from); end >= 0; end = Lines.end(bytes, from)) {
      if (end == from || (end == from + 1 && bytes.get(from) == '\r')) {
        return end + 1 - bytes.position();
      }
      from = end + 1;
    }
    return 0;
  }
}
