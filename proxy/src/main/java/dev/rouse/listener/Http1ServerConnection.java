package dev.rouse.listener;

import dev.rouse.budget.MemoryHolder.Activity;
import dev.rouse.headers.Framing;
import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http1.MessageHead;
import dev.rouse.http1.MessageReader;
import dev.rouse.http1.MessageWriter;
import dev.rouse.http1.NotHttpException;
import dev.rouse.pages.Reply;
import dev.rouse.relay.Relays;
import dev.rouse.transport.Connection;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.jspecify.annotations.Nullable;

/** A client's HTTP/1 connection between its requests: it reads each head, and ends politely. */
final class Http1ServerConnection implements Connection.User {
  /** Some clients send an empty line after a body, which RFC 9112 asks servers to ignore. */
  private static final int MAX_EMPTY_LINE_BYTES = 4;

  /** How long the unwanted rest of a request is read. A close could reset its answer away. */
  private static final Duration LINGER = Duration.ofSeconds(5);

  private enum State {
    IDLE,
    IN_HEAD,
    SERVING,
    SKIPPING_BODY,
    CLOSING
  }

  final Connection connection;
  final MessageReader reader;
  final MessageWriter writer;

  private final Origin origin;
  private final Relays relays;
  private final Limits limits;
  private State state = State.IDLE;
  private @Nullable Runnable request;
  private int emptyLineBytes;

  Http1ServerConnection(Connection connection, Origin origin, Relays relays, Limits limits) {
    this.connection = connection;
    this.reader = MessageReader.ofRequests(connection, limits.hardHeaderBytes());
    this.writer = new MessageWriter(connection);
    this.origin = origin;
    this.relays = relays;
    this.limits = limits;
  }

  void start() {
    connection.use(this);
    changed();
  }

  /** The listener hears of every change until the request ends. */
  void listen(Runnable listener) {
    request = listener;
  }

  /** The response has gone out whole, and the connection may carry another. */
  void awaitNextRequest() {
    request = null;
    if (reader.isEnded()) {
      state = State.IDLE;
      emptyLineBytes = 0;
      reader.forget();
      connection.await(Activity.IDLE, limits.idleTimeout());
    } else {
      state = State.SKIPPING_BODY;
      connection.await(Activity.WAITING, LINGER);
    }
    if (!connection.input().isEmpty() || connection.input().isEnded()) {
      // In a later turn, or a thousand pipelined requests would be a thousand calls deep.
      connection.loop().execute(this::changed);
    }
  }

  /** Ends the output, and closes when the client has. */
  void linger() {
    request = null;
    state = State.CLOSING;
    connection.await(Activity.IDLE, LINGER);
    connection.endOutput();
    changed();
  }

  @Override
  public void changed() {
    if (request != null) {
      request.run();
    } else if (connection.isClosed() || (state != State.IDLE && connection.input().isEnded())) {
      connection.close();
    } else if (state == State.CLOSING) {
      connection.input().bytes().clear();
      connection.input().parsed(false);
    } else if (state == State.SKIPPING_BODY) {
      skipBody();
    } else if (state != State.SERVING) {
      readHead();
    }
  }

  @Override
  public long memory() {
    return reader.memory();
  }

  @Override
  public void beforeShed() {
    if (state == State.IN_HEAD) {
      send(Reply.SERVICE_UNAVAILABLE);
    }
  }

  private void readHead() {
    try {
      MessageHead message = state == State.IN_HEAD || headBegins() ? reader.nextHead() : null;
      if (message != null) {
        serve(message);
      } else if (connection.input().isEnded()) {
        connection.close();
      } else if (state == State.IDLE && reader.isWithinHead()) {
        state = State.IN_HEAD;
        connection.await(Activity.WAITING, limits.headerTimeout());
      }
    } catch (NotHttpException e) {
      linger();
    } catch (ProtocolException e) {
      send(Reply.BAD_REQUEST);
      linger();
    }
  }

  /** Netty would skip any number of control characters here, and so hide a broken client. */
  private boolean headBegins() throws ProtocolException {
    ByteBuf bytes = connection.input().bytes();
    while (bytes.isReadable()) {
      byte first = bytes.getByte(bytes.readerIndex());
      if (first > ' ' && first != Byte.MAX_VALUE) {
        return true;
      } else if ((first != '\r' && first != '\n') || ++emptyLineBytes > MAX_EMPTY_LINE_BYTES) {
        throw new ProtocolException("a request begins with a control character");
      }
      bytes.skipBytes(1);
    }
    connection.input().parsed(false);
    return false;
  }

  private void serve(MessageHead message) throws ProtocolException {
    RequestHead head = RequestHeads.of(message, origin);
    reader.beginBody(head.bodyLength() == Framing.AMBIGUOUS ? 0 : head.bodyLength());
    state = State.SERVING;
    connection.lend();
    relays.relay(new Http1ServerExchange(this, head, message.isPersistent(head.protocol())));
    // An answer of our own must leave before the end of the client's input closes the socket.
    connection.output().sendQueued();
  }

  private void skipBody() {
    try {
      for (ByteBuf piece = reader.next(); piece != null; piece = reader.next()) {
        piece.release();
      }
      if (reader.isEnded()) {
        awaitNextRequest();
      }
    } catch (IOException e) {
      connection.close();
    }
  }

  /** Answers what never became a request, as far as the socket takes it at once. */
  private void send(Reply reply) {
    ResponseHead head = HeaderRules.headOf(reply, "GET");
    head.fields().add(Headers.CONNECTION, "close");
    try {
      writeHead(head, head.bodyLength());
      writer.write(Unpooled.wrappedBuffer(reply.body()));
      writer.flush();
    } catch (IOException e) {
      connection.abort();
    }
  }

  /** The body's length is in bytes, or one of the {@link Framing} constants. */
  void writeHead(ResponseHead head, long length) {
    HttpResponseStatus status = HttpResponseStatus.valueOf(head.status());
    String reason = head.reason().isEmpty() ? status.reasonPhrase() : head.reason();
    if (!head.isInterim() && head.fields().first("Date") == null) {
      head.fields().add("Date", DateFormatter.format(Date.from(Instant.now())));
    }
    writer.begin(
        RequestHead.HTTP_1_1, status.codeAsText().toString(), reason, head.fields(), length);
  }
}
