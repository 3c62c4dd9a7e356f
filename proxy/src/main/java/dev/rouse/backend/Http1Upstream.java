package dev.rouse.backend;

import dev.rouse.budget.MemoryHolder.Activity;
import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http1.MessageHead;
import dev.rouse.http1.MessageReader;
import dev.rouse.http1.MessageWriter;
import dev.rouse.http1.ResponseHeads;
import dev.rouse.transport.Connection;
import io.netty.buffer.ByteBuf;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An HTTP/1.1 connection to a replica, which carries one request at a time. */
final class Http1Upstream implements Upstream, Connection.User {
  private static final Pattern IDLE_HINT = Pattern.compile("timeout=(\\d{1,6})");

  private final Connection connection;
  private final ConnectionPool pool;
  private final MessageReader reader;
  private final MessageWriter writer;
  private @Nullable Runnable listener;
  private String method = "";
  private boolean upgrading;
  private boolean tunnel;
  private boolean answered;
  private boolean persistent;
  private @Nullable String keepAlive;
  private Duration idleLimit = ConnectionPool.IDLE_LIMIT;

  /** Begins idle. */
  Http1Upstream(Connection connection, ConnectionPool pool) {
    this.connection = connection;
    this.pool = pool;
    this.reader = MessageReader.ofResponses(connection);
    this.writer = new MessageWriter(connection);
    connection.use(this);
    connection.await(Activity.IDLE, idleLimit);
  }

  @Override
  public void send(BackendRequest head, Runnable next) {
    listener = next;
    connection.lend();
    method = head.method();
    answered = false;
    upgrading = head.fields().first(Headers.UPGRADE) != null;
    if (upgrading) {
      // Now, since the replica may end its side right behind its 101.
      connection.allowHalfClosure(true);
    }
    head.fields().addFirst(Headers.HOST, head.host());
    writer.begin(method, head.target(), RequestHead.HTTP_1_1, head.fields(), head.bodyLength());
    writer.allowDelay();
  }

  @Override
  public @Nullable ResponseHead response() throws IOException {
    MessageHead message = reader.nextHead();
    if (message == null) {
      if (connection.input().isEnded()) {
        throw Objects.requireNonNullElseGet(
            connection.failure(),
            () -> new EOFException("the connection closed before a response"));
      }
      return null;
    }
    ResponseHead head = ResponseHeads.of(message, method);
    reader.beginBody(head.bodyLength());
    if (!head.isInterim()) {
      answered = true;
      tunnel = head.isSwitch();
      persistent =
          head.bodyLength() != Framing.UNTIL_CLOSE && message.isPersistent(message.part(0));
      noteIdleHint(head.fields().first("Keep-Alive"));
      if (tunnel) {
        writer.beginTunnel();
      } else if (upgrading) {
        connection.allowHalfClosure(false);
      }
    }
    return head;
  }

  @Override
  public boolean isRefused() {
    return false;
  }

  @Override
  public boolean isBroken() {
    return connection.failure() != null;
  }

  @Override
  public long fixedBytes() {
    return connection.fixedBytes() + reader.memory();
  }

  @Override
  public long bufferedBytes() {
    return connection.bufferedBytes();
  }

  @Override
  public @Nullable ByteBuf next() throws IOException {
    return reader.next();
  }

  @Override
  public boolean isEnded() {
    return answered && reader.isEnded();
  }

  @Override
  public @Nullable Headers trailers() {
    return reader.trailers();
  }

  @Override
  public boolean hasRoom() throws IOException {
    return writer.hasRoom();
  }

  @Override
  public void write(ByteBuf bytes) throws IOException {
    writer.write(bytes);
  }

  @Override
  public long sendMark() {
    return writer.sendMark();
  }

  @Override
  public void flush() throws IOException {
    writer.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    return writer.end(trailers);
  }

  @Override
  public void release() {
    listener = null;
    if (persistent && writer.isEnded() && isEnded() && isQuiet()) {
      reader.forget();
      connection.await(Activity.IDLE, idleLimit);
      pool.returned(this);
      return;
    }
    // In a tunnel, only a reset tells a cut from an end.
    if ((tunnel && !writer.isEnded()) || connection.output().isBlocked()) {
      connection.reset();
    } else {
      connection.close();
    }
    pool.closed(answered);
  }

  /** An idle connection has nothing to say but that it closes. */
  @Override
  public void changed() {
    if (listener != null) {
      listener.run();
    } else if (!isQuiet()) {
      pool.drop(this);
    }
  }

  /** Whether the idle connection may carry a request. It is made sure of, unless that is cheap. */
  boolean isUsable(boolean cheapToResend) {
    if (cheapToResend || !answered) {
      return isQuiet();
    }
    long idleNanos = connection.loop().nanoTime() - connection.progressNanos();
    return idleNanos < idleLimit.toNanos() && connection.isUndisturbed();
  }

  void close() {
    connection.close();
  }

  private boolean isQuiet() {
    return connection.input().isEmpty() && !connection.input().isEnded();
  }

  /** A request sent just as the replica's own idle limit passes would be lost, so stop earlier. */
  private void noteIdleHint(@Nullable String header) {
    if (header != null && !header.equals(keepAlive)) {
      keepAlive = header;
      Matcher hint = IDLE_HINT.matcher(header);
      if (hint.find()) {
        Duration safe = Duration.ofMillis(750 * Long.parseLong(hint.group(1)));
        idleLimit = Collections.min(List.of(safe, ConnectionPool.IDLE_LIMIT));
      }
    }
  }
}
