package dev.rouse.listener;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.http1.MessageHead;
import dev.rouse.http2.H2Head;
import java.net.ProtocolException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the heads of both protocols into one {@link RequestHead}. */
final class RequestHeads {
  /** The scheme and the authority of a target such as {@code http://shop.test/cart}. */
  private static final Pattern ABSOLUTE = Pattern.compile("[^/]+://([^/?]*)/?");

  private static final String COOKIE = "cookie";

  private RequestHeads() {}

  static RequestHead of(MessageHead message, Origin origin) throws ProtocolException {
    Headers fields = message.fields();
    String protocol = message.part(2);
    String host = fields.joined(Headers.HOST);
    // A second Host would leave a space in the joined value.
    if (host == null ? protocol.equals(RequestHead.HTTP_1_1) : host.indexOf(' ') >= 0) {
      throw new ProtocolException("a request needs exactly one Host");
    }
    String target = message.part(1);
    Matcher absolute = target.startsWith("/") ? null : ABSOLUTE.matcher(target);
    if (absolute != null && absolute.lookingAt()) {
      host = absolute.group(1);
      target = "/" + target.substring(absolute.end());
    }
    return RequestHead.of(
        message.part(0),
        Objects.requireNonNullElse(host, ""),
        target,
        protocol,
        fields,
        Framing.length(fields, 0),
        origin);
  }

  static RequestHead of(H2Head head, Origin origin) throws ProtocolException {
    String method = head.get(":method");
    boolean whole =
        method.equals("CONNECT")
            || !(method.isEmpty() || head.get(":scheme").isEmpty() || head.get(":path").isEmpty());
    if (!whole || !head.get(":status").isEmpty()) {
      throw new ProtocolException("a request needs :method, :scheme and :path");
    }
    Headers fields = head.fields();
    // HTTP/2 may split cookies over lines, which an HTTP/1 app would not all read.
    List<String> crumbs = fields.all(COOKIE);
    if (crumbs.size() > 1) {
      fields.set(COOKIE, String.join("; ", crumbs));
    }
    String host = head.get(":authority");
    return RequestHead.of(
        method,
        host.isEmpty() ? Objects.requireNonNullElse(fields.first(Headers.HOST), "") : host,
        head.get(":path"),
        RequestHead.HTTP_2,
        fields,
        Framing.length(fields, head.last() ? 0 : Framing.STREAMED),
        origin);
  }
}
