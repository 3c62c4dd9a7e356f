package dev.rouse.http1;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import dev.rouse.headers.Syntax;
import dev.rouse.text.Printable;
import java.net.ProtocolException;
import java.util.List;
import java.util.stream.Stream;

/** Makes sense of a replica's head, and repairs the slips that RFC 9112 tells a proxy to repair. */
public final class ResponseHeads {
  private ResponseHeads() {}

  /** The head of a response to a request with that method. */
  public static ResponseHead of(MessageHead head, String method) throws ProtocolException {
    int status = status(head.part(1));
    Headers fields = head.fields();
    if (!Syntax.isValue(head.part(2)) || !Syntax.isWellFormed(fields)) {
      throw new ProtocolException("the response has a malformed header line");
    }
    long length = Framing.length(fields, Framing.UNTIL_CLOSE);
    if (length == Framing.AMBIGUOUS) {
      length = repairLength(fields);
    }
    if (status == ResponseHead.SWITCHING_PROTOCOLS) {
      length = Framing.UNTIL_CLOSE;
    } else if (!Framing.allowsBody(method, status)) {
      length = 0;
    } else if (length == Framing.AMBIGUOUS) {
      throw new ProtocolException("the response's length is ambiguous");
    }
    return new ResponseHead(status, head.part(2), fields, length);
  }

  /** Apps do repeat their length, or give one beside chunks. Their connection is not used again. */
  private static long repairLength(Headers fields) {
    String lengths = fields.joined(Headers.CONTENT_LENGTH);
    fields.remove(Headers.CONTENT_LENGTH);
    if (lengths != null && fields.first(Headers.TRANSFER_ENCODING) == null) {
      List<String> distinct =
          Stream.of(lengths.split(",", -1)).map(String::strip).distinct().toList();
      fields.add(Headers.CONTENT_LENGTH, String.join(",", distinct));
    }
    long length = Framing.length(fields, Framing.AMBIGUOUS);
    if (length == Framing.AMBIGUOUS) {
      fields.remove(Headers.CONTENT_LENGTH);
    }
    if (!fields.hasToken(Headers.CONNECTION, "close")) {
      fields.add(Headers.CONNECTION, "close");
    }
    return length;
  }

  /** Reads three digits, of which the first is not zero. */
  public static int status(String digits) throws ProtocolException {
    int status = 0;
    for (int at = 0; at < digits.length() && digits.length() == 3; at++) {
      char digit = digits.charAt(at);
      status = digit >= '0' && digit <= '9' ? 10 * status + digit - '0' : -1000;
    }
    if (status < ResponseHead.CONTINUE) {
      throw new ProtocolException("the response's status is " + Printable.quoted(digits));
    }
    return status;
  }
}
