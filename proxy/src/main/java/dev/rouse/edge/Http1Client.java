package dev.rouse.edge;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http1.BodyReader;
import dev.rouse.http1.MessageWriter;
import dev.rouse.relay.Client;
import dev.rouse.wire.Loop;
import dev.rouse.wire.Wire;
import io.undertow.server.Connectors;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.protocol.http.HttpServerConnection;
import io.undertow.util.DateUtils;
import io.undertow.util.ImmediatePooledByteBuffer;
import io.undertow.util.StatusCodes;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP/1 client of the edge. Between a request's head and its end the connection is ours, not
 * Undertow's: only so do a client's leaving, a malformed chunk and the order of headers show.
 */
final class Http1Client implements Client {
  private final HttpServerExchange exchange;
  private final Peer peer;
  private final Wire wire;
  private final RequestHead head;
  private final boolean modern;
  private Runnable listener = () -> {};
  private @Nullable Timer hangup;
  private BodyReader body;
  private @Nullable MessageWriter response;
  private boolean persistent;
  private boolean invited;
  private boolean tunnel;
  private boolean broken;
  private boolean over;

  Http1Client(HttpServerExchange exchange, Peer peer, RequestHead head) {
    this.exchange = exchange;
    this.peer = peer;
    this.wire = peer.wire();
    this.head = head;
    this.modern = exchange.isHttp11();
    this.body = new BodyReader(wire, head.bodyLength());
    this.persistent =
        exchange.isPersistent() && !head.fields().hasToken(Headers.CONNECTION, "close");
    // Undertow ends the exchange of a connection that closes. Were it persistent then, an idle
    // timer would start, and keep the dead connection on the heap for all its length.
    exchange.setPersistent(false);
  }

  @Override
  public Loop loop() {
    return wire.loop();
  }

  @Override
  public RequestHead head() {
    return head;
  }

  @Override
  public void listen(Runnable next) {
    listener = next;
    wire.listen(this::changed);
  }

  @Override
  public boolean isGone() {
    return broken || (!tunnel && (wire.isEnded() || wire.isClosed()));
  }

  @Override
  public void watch() {
    try {
      wire.readAhead();
    } catch (IOException e) {
      broken = true;
    }
    watchIfStalled();
  }

  @Override
  public @Nullable ByteBuffer next() throws IOException {
    ByteBuffer piece = body.next();
    if (piece != null) {
      invited = true;
      stopWatching();
    }
    watchIfStalled();
    return piece;
  }

  @Override
  public boolean isEnded() {
    return body.isEnded();
  }

  @Override
  public @Nullable Headers trailers() {
    return body.trailers();
  }

  @Override
  public void inform(ResponseHead interim) {
    boolean invitation = interim.status() == ResponseHead.CONTINUE;
    if (modern && !(invitation && invited)) {
      invited |= invitation;
      begin(interim, 0).endHead();
      try {
        wire.flush();
      } catch (IOException e) {
        broken = true;
      }
    }
  }

  @Override
  public void respond(ResponseHead answer, boolean last) {
    tunnel = answer.isSwitch();
    long length = answer.bodyLength();
    if (length < 0) {
      length = modern && !tunnel ? Framing.STREAMED : Framing.UNTIL_CLOSE;
    }
    // A client that was never told to continue may or may not send its body.
    boolean bodyInDoubt = !invited && head.expectsContinue();
    persistent &= !last && !bodyInDoubt && length != Framing.UNTIL_CLOSE;
    response = begin(answer, length);
    if (tunnel) {
      body = new BodyReader(wire, Framing.UNTIL_CLOSE);
    } else if (!persistent || !modern) {
      response.header(Headers.CONNECTION, persistent ? "keep-alive" : "close");
    }
    if (answer.fields().first("Date") == null) {
      response.header("Date", DateUtils.getCurrentDateTime(exchange));
    }
    response.endHead();
  }

  @Override
  public boolean write(ByteBuffer bytes) throws IOException {
    return requireNonNull(response).write(bytes);
  }

  @Override
  public boolean flush() throws IOException {
    return wire.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    return requireNonNull(response).end(trailers);
  }

  @Override
  public void finish() {
    over = true;
    stopWatching();
    if (!persistent) {
      Leftovers.close(wire);
    } else if (body.isEnded()) {
      awaitNextRequest();
    } else {
      Leftovers.skip(wire, body, this::awaitNextRequest);
    }
  }

  @Override
  public void abort() {
    over = true;
    stopWatching();
    try {
      // A client that gets no byte at all may take its request for unsent, and send it again.
      wire.flush();
    } catch (IOException e) {
      broken = true;
    }
    // Any other body has an end of its own, whose absence tells; a reset could lose its start.
    if (modern) {
      wire.close();
    } else {
      wire.reset();
    }
  }

  private MessageWriter begin(ResponseHead answer, long length) {
    MessageWriter message = new MessageWriter(wire, length);
    int status = answer.status();
    String reason = answer.reason().isEmpty() ? StatusCodes.getReason(status) : answer.reason();
    message.startLine(RequestHead.HTTP_1_1, Integer.toString(status), reason);
    message.headers(answer.fields());
    return message;
  }

  private void changed() {
    listener.run();
    watchIfStalled();
  }

  /** Not in a tunnel, where the bytes before a client's close must still be delivered. */
  private void watchIfStalled() {
    if (over || tunnel || !wire.isStalled()) {
      stopWatching();
    } else if (hangup == null) {
      hangup = loop().hangups().watch(peer.ends(), loop(), this::hungUp);
    }
  }

  private void stopWatching() {
    if (hangup != null) {
      hangup.cancel();
      hangup = null;
    }
  }

  private void hungUp() {
    broken = true;
    listener.run();
  }

  private void awaitNextRequest() {
    ByteBuffer pipelined = peer.mask().begin(wire.handOver());
    if (pipelined.hasRemaining()) {
      ((HttpServerConnection) exchange.getConnection())
          .setExtraBytes(new ImmediatePooledByteBuffer(pipelined));
    }
    exchange.setPersistent(true);
    Connectors.terminateRequest(exchange);
    Connectors.terminateResponse(exchange);
  }
}
