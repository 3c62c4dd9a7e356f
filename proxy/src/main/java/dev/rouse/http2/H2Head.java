package dev.rouse.http2;

import dev.rouse.headers.Headers;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2Headers;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * A block of headers, with those that begin with a colon apart from the rest.
 *
 * @param last whether nothing follows it on its stream
 */
public record H2Head(Headers pseudo, Headers fields, boolean last) {
  /** The value of a header such as {@code :path}; empty if it is missing. */
  public String get(String pseudoHeader) {
    return Objects.requireNonNullElse(pseudo.first(pseudoHeader), "");
  }

  static H2Head of(Http2Headers received, boolean last) {
    H2Head head = new H2Head(new Headers(), new Headers(), last);
    for (Map.Entry<CharSequence, CharSequence> line : received) {
      String name = line.getKey().toString();
      (name.startsWith(":") ? head.pseudo : head.fields).add(name, line.getValue().toString());
    }
    return head;
  }

  Http2Headers encode() {
    Http2Headers block = new DefaultHttp2Headers(false);
    for (Headers part : List.of(pseudo, fields)) {
      for (int line = 0; line < part.size(); line++) {
        block.add(part.name(line).toLowerCase(Locale.ROOT), part.value(line));
      }
    }
    return block;
  }
}
