package dev.rouse.headers;

import dev.rouse.routing.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The head of a request, as a door read it.
 *
 * @param query with its question mark; empty if there is none
 * @param protocol as in a request line, such as {@code HTTP/1.1}
 * @param bodyLength in bytes, or one of the {@link Framing} constants
 */
public record RequestHead(
    String method,
    String host,
    String path,
    String query,
    String protocol,
    Headers fields,
    long bodyLength,
    Origin origin)
    implements Request {
  public static final String HTTP_1_1 = "HTTP/1.1";
  public static final String HTTP_2 = "HTTP/2.0";

  /** The connection that a request came over: its peer, and whether it has TLS. */
  public record Origin(String address, int port, boolean secure) {}

  /** Splits the target into its path and its query. */
  public static RequestHead of(
      String method,
      String host,
      String target,
      String protocol,
      Headers fields,
      long bodyLength,
      Origin origin) {
    int mark = target.indexOf('?');
    String path = mark < 0 ? target : target.substring(0, mark);
    String query = mark < 0 ? "" : target.substring(mark);
    return new RequestHead(method, host, path, query, protocol, fields, bodyLength, origin);
  }

  @Override
  public List<String> headers(String name) {
    return fields.all(name);
  }

  /**
   * The protocol that the client asks to switch to. A switch to h2c is ignored: the requests inside
   * that tunnel would pass unrouted and uncounted.
   */
  public @Nullable String upgrade() {
    String wanted = fields.joined(Headers.UPGRADE);
    boolean valid =
        wanted != null
            && protocol.equals(HTTP_1_1)
            && bodyLength >= 0
            && fields.hasToken(Headers.CONNECTION, Headers.UPGRADE)
            && !Syntax.listHas(wanted, "h2c");
    return valid ? wanted : null;
  }

  /** The characters of its first line and its headers, which is about what a copy of it takes. */
  public long textLength() {
    return fields.textLength() + method.length() + host.length() + path.length() + query.length();
  }

  /** Whether the protocol that the client asks to switch to is WebSocket. */
  public boolean asksForWebSocket() {
    return fields.hasToken(Headers.UPGRADE, "websocket");
  }

  /** Whether the client waits for {@code 100 Continue} before it sends the body. */
  public boolean expectsContinue() {
    return bodyLength != 0 && fields.hasToken("Expect", "100-continue");
  }
}
