package dev.rouse.listener;

import dev.rouse.admission.LiveRoute;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http2.H2Head;
import dev.rouse.http2.H2Peer;
import dev.rouse.http2.H2Stream;
import dev.rouse.relay.Client;
import dev.rouse.transport.Connection;
import dev.rouse.transport.Loop;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http2.Http2Error;
import java.io.IOException;
import java.net.ProtocolException;

/** The client's side of one HTTP/2 request. */
final class Http2ServerExchange extends H2Peer implements Client {
  private final Connection connection;
  private final RequestHead head;
  private boolean continueSent;
  private boolean bodiless;

  Http2ServerExchange(H2Stream stream, Connection connection, RequestHead head) {
    super(stream);
    this.connection = connection;
    this.head = head;
  }

  @Override
  public Loop loop() {
    return connection.loop();
  }

  @Override
  public RequestHead head() {
    return head;
  }

  @Override
  public void listen(Runnable listener) {
    stream.listen(listener);
  }

  /** A flood of connections with one stream each must count against the route that they ask. */
  @Override
  public void routed(LiveRoute route) {
    connection.chargeTo(route);
  }

  @Override
  public boolean isGone() {
    return stream.isBroken();
  }

  @Override
  public void watch() {
    // The connection is always read, so a reset needs no looking for.
  }

  @Override
  public void inform(ResponseHead interim) {
    boolean isContinue = interim.status() == ResponseHead.CONTINUE;
    if (!(isContinue && continueSent)) {
      continueSent |= isContinue;
      stream.send(block(interim));
    }
  }

  @Override
  public void respond(ResponseHead response, boolean last) {
    bodiless = response.bodyLength() == 0;
    stream.sendWithBody(block(response));
  }

  @Override
  public void write(ByteBuf bytes) throws IOException {
    if (bodiless) {
      bytes.release();
      throw new ProtocolException("a body where the response may have none");
    }
    super.write(bytes);
  }

  @Override
  public void finish() {
    stream.close();
  }

  @Override
  public void abort() {
    stream.reset(Http2Error.INTERNAL_ERROR);
  }

  /** A client may safely send again what nobody has acted on, and is told so. */
  @Override
  public boolean shed() {
    if (stream.bufferedBytes() == 0 && !stream.isUsed()) {
      return false;
    }
    stream.reset(stream.isUsed() ? Http2Error.ENHANCE_YOUR_CALM : Http2Error.REFUSED_STREAM);
    return true;
  }

  private static H2Head block(ResponseHead response) {
    Headers pseudo = new Headers();
    pseudo.add(":status", HttpResponseStatus.valueOf(response.status()).codeAsText().toString());
    // A 426 has these, and HTTP/2 forbids them.
    response.fields().remove(Headers.CONNECTION);
    response.fields().remove(Headers.UPGRADE);
    return new H2Head(pseudo, response.fields(), false);
  }
}
