package dev.rouse.http1;

import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import io.netty.handler.codec.http.DefaultHttpMessage;
import io.netty.handler.codec.http.HttpVersion;

/** A request line or a status line, in its three parts, and the headers that follow it. */
public final class MessageHead extends DefaultHttpMessage {
  private final String[] startLine;
  private final Headers fields;

  MessageHead(String[] startLine, Headers fields, boolean chunked) {
    super(HttpVersion.HTTP_1_1, new HeaderView(fields, chunked));
    this.startLine = startLine;
    this.fields = fields;
  }

  /** A part of the first line, counted from zero. */
  public String part(int index) {
    return startLine[index];
  }

  public Headers fields() {
    return fields;
  }

  /** Whether the sender lets the connection carry another message, given its HTTP version. */
  public boolean isPersistent(String version) {
    return version.equals(RequestHead.HTTP_1_1)
        ? !fields.hasToken(Headers.CONNECTION, "close")
        : fields.hasToken(Headers.CONNECTION, "keep-alive");
  }
}
