package dev.rouse.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rouse.headers.Headers;
import dev.rouse.headers.Syntax;
import dev.rouse.text.Printable;
import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** Reads the lines of heads and trailers. */
final class Lines {
  private Lines() {}

  /** The place of the next line feed at or after that one, or -1 if it has not arrived. */
  static int end(ByteBuffer bytes, int from) {
    for (int at = from; at < bytes.limit(); at++) {
      if (bytes.get(at) == '\n') {
        return at;
      }
    }
    return -1;
  }

  /** Adds the header line between those places, which exclude its line end. */
  static void addHeader(byte[] line, int from, int to, Headers fields) throws ProtocolException {
    int colon = from;
    while (colon < to && line[colon] != ':') {
      colon++;
    }
    int start = Math.min(colon + 1, to);
    int end = to;
    while (start < end && isBlank(line[start])) {
      start++;
    }
    while (end > start && isBlank(line[end - 1])) {
      end--;
    }
    String name = new String(line, from, colon - from, ISO_8859_1);
    String value = new String(line, start, end - start, ISO_8859_1);
    if (colon == to || !Syntax.isToken(name) || !Syntax.isValue(value)) {
      throw new ProtocolException("a malformed header line: " + Printable.quoted(name));
    }
    fields.add(name, value);
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }
}
