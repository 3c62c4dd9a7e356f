package dev.rouse.edge;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.relay.Relays;
import dev.rouse.wire.Loops;
import dev.rouse.wire.SocketEnds;
import dev.rouse.wire.Wire;
import io.undertow.connector.PooledByteBuffer;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.protocol.http.HttpServerConnection;
import io.undertow.util.AttachmentKey;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.SameThreadExecutor;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.xnio.StreamConnection;

/** Takes each HTTP/1 request from Undertow once its head is parsed. */
final class Http1Requests implements HttpHandler {
  private static final AttachmentKey<Peer> PEER = AttachmentKey.create(Peer.class);

  /** The scheme and the authority of a target such as {@code http://shop.test/cart}. */
  private static final Pattern ABSOLUTE = Pattern.compile("[^/]+://([^/?]*)/?");

  private final Loops loops;
  private final Relays relays;

  Http1Requests(Loops loops, Relays relays) {
    this.loops = loops;
    this.relays = relays;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    HttpServerConnection connection = (HttpServerConnection) exchange.getConnection();
    Peer peer = peer(connection);
    PooledByteBuffer early = connection.getExtraBytes();
    if (early != null) {
      peer.wire().unread(early.getBuffer());
      connection.setExtraBytes(null);
      early.close();
    }
    Http1Client client = new Http1Client(exchange, peer, head(exchange, peer));
    // Undertow ends an exchange that was not dispatched; this stays on the loop.
    exchange.dispatch(SameThreadExecutor.INSTANCE, () -> relays.relay(client));
  }

  private Peer peer(HttpServerConnection connection) {
    Peer peer = connection.getAttachment(PEER);
    if (peer == null) {
      StreamConnection channel = connection.getChannel();
      TargetMask mask = (TargetMask) connection.getOriginalSourceConduit();
      Wire wire = new Wire(loops.of(channel), channel, mask.unmasked());
      connection.addCloseListener(closed -> wire.noteClosed());
      peer = new Peer(wire, mask, SocketEnds.of(channel), Origins.of(channel));
      connection.putAttachment(PEER, peer);
    }
    return peer;
  }

  private static RequestHead head(HttpServerExchange exchange, Peer peer) {
    Headers fields = fields(exchange.getRequestHeaders());
    String host = Objects.requireNonNullElse(fields.first(Headers.HOST), "");
    String target = peer.mask().restore(exchange.getRequestURI(), exchange.getQueryString());
    Matcher absolute = exchange.isHostIncludedInRequestURI() ? ABSOLUTE.matcher(target) : null;
    if (absolute != null && absolute.lookingAt()) {
      host = absolute.group(1);
      target = "/" + target.substring(absolute.end());
    }
    return RequestHead.of(
        exchange.getRequestMethod().toString(),
        host,
        target,
        exchange.getProtocol().toString(),
        fields,
        Framing.length(fields, 0),
        peer.origin());
  }

  private static Headers fields(HeaderMap map) {
    Headers fields = new Headers();
    for (long at = map.fastIterateNonEmpty(); at != -1; at = map.fiNextNonEmpty(at)) {
      HeaderValues values = map.fiCurrent(at);
      for (int line = 0; line < values.size(); line++) {
        fields.add(values.getHeaderName().toString(), values.get(line));
      }
    }
    return fields;
  }
}
