package dev.rouse.listener;

import dev.rouse.budget.MemoryBudget.Pressure;
import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.relay.Client;
import dev.rouse.transport.Connection;
import dev.rouse.transport.Loop;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The client's side of one HTTP/1 request. */
final class Http1ServerExchange implements Client {
  private final Http1ServerConnection server;
  private final Connection connection;
  private final RequestHead head;
  private final boolean http11;
  private final boolean clientPersists;

  /** Whether it asks for a tunnel in which it may well end its input and wait for the answer. */
  private final boolean mayHalfClose;

  private boolean persistent;
  private boolean continueSent;
  private boolean tunnel;

  Http1ServerExchange(Http1ServerConnection server, RequestHead head, boolean persistent) {
    this.server = server;
    this.connection = server.connection;
    this.head = head;
    this.http11 = head.protocol().equals(RequestHead.HTTP_1_1);
    this.clientPersists = persistent;
    this.persistent = persistent;
    this.mayHalfClose = head.upgrade() != null && !head.asksForWebSocket();
    if (mayHalfClose) {
      connection.allowHalfClosure(true);
    }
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
    server.listen(listener);
  }

  @Override
  public boolean isGone() {
    // In a tunnel, the bytes that came before a proper close must still be delivered.
    return tunnel ? connection.failure() != null : connection.isClosed();
  }

  @Override
  public void watch() {
    connection.input().readAhead();
  }

  @Override
  public long fixedBytes() {
    return connection.fixedBytes() + server.memory();
  }

  @Override
  public long bufferedBytes() {
    return connection.bufferedBytes();
  }

  @Override
  public @Nullable ByteBuf next() throws IOException {
    ByteBuf piece = server.reader.next();
    continueSent |= piece != null;
    return piece;
  }

  @Override
  public boolean isEnded() {
    return server.reader.isEnded();
  }

  @Override
  public @Nullable Headers trailers() {
    return server.reader.trailers();
  }

  @Override
  public void inform(ResponseHead interim) {
    boolean isContinue = interim.status() == ResponseHead.CONTINUE;
    if (http11 && !(isContinue && continueSent)) {
      continueSent |= isContinue;
      server.writeHead(interim, 0);
      flushOrClose();
    }
  }

  @Override
  public void respond(ResponseHead response, boolean last) {
    tunnel = response.isSwitch();
    long length = response.bodyLength();
    if (length < 0) {
      length = http11 && !tunnel ? Framing.STREAMED : Framing.UNTIL_CLOSE;
    }
    if (length == 0
        && Framing.allowsBody(head.method(), response.status())
        && response.fields().first(Headers.CONTENT_LENGTH) == null) {
      // An HTTP/2 replica needs no header to say that there is no body.
      response.fields().add(Headers.CONTENT_LENGTH, "0");
    }
    // A client that was never told to continue may or may not send its body.
    boolean bodyInDoubt = !continueSent && head.expectsContinue();
    persistent &= !last && !bodyInDoubt && length != Framing.UNTIL_CLOSE;
    if (!tunnel && (!persistent || !http11)) {
      response.fields().add(Headers.CONNECTION, persistent ? "keep-alive" : "close");
    }
    server.writeHead(response, length);
    if (persistent) {
      server.writer.allowDelay();
    }
    if (tunnel) {
      server.reader.beginBody(Framing.UNTIL_CLOSE);
      server.writer.beginTunnel();
    }
    if (tunnel || mayHalfClose) {
      connection.allowHalfClosure(tunnel);
    }
  }

  @Override
  public boolean hasRoom() throws IOException {
    return server.writer.hasRoom();
  }

  @Override
  public void write(ByteBuf bytes) throws IOException {
    server.writer.write(bytes);
  }

  @Override
  public long sendMark() {
    return server.writer.sendMark();
  }

  @Override
  public void flush() throws IOException {
    server.writer.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    return server.writer.end(trailers);
  }

  @Override
  public void finish() {
    // Under pressure, a pipelined request that may still come is not worth a lingering socket.
    boolean last = !clientPersists || loop().budget().isAbove(Pressure.RAISED);
    boolean sendsNoMore = last && head.bodyLength() == 0 && connection.input().isEmpty() && !tunnel;
    if (persistent) {
      server.awaitNextRequest();
    } else if (sendsNoMore) {
      connection.close();
    } else {
      server.linger();
    }
  }

  @Override
  public void abort() {
    // A client that gets no byte at all may take its request for unsent, and send it again.
    flushOrClose();
    // Any other body has an end of its own, whose absence tells; a reset could lose its start.
    if (http11 && !tunnel && !connection.output().isBlocked()) {
      connection.abort();
    } else {
      connection.reset();
    }
  }

  private void flushOrClose() {
    try {
      server.writer.flush();
    } catch (IOException e) {
      connection.abort();
    }
  }
}
