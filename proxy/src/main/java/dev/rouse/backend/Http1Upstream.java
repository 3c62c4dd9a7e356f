package dev.rouse.backend;

import static java.util.Objects.requireNonNull;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http1.BodyReader;
import dev.rouse.http1.MessageWriter;
import dev.rouse.http1.ResponseParser;
import dev.rouse.wire.Wire;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An HTTP/1.1 connection to a replica, which carries one request at a time. */
final class Http1Upstream implements Upstream {
  private static final Pattern IDLE_HINT = Pattern.compile("timeout=(\\d{1,6})");

  private final Wire wire;
  private final Pool pool;
  private final ResponseParser parser = new ResponseParser();
  private final Runnable whileIdle = this::checkIdle;
  private String method = "";
  private MessageWriter request;
  private @Nullable BodyReader response;
  private boolean requestSent;
  private boolean tunnel;
  private @Nullable String keepAlive;
  private long idleLimitNanos = Pool.IDLE_LIMIT.toNanos();
  private long idleSinceNanos;

  Http1Upstream(Wire wire, Pool pool) {
    this.wire = wire;
    this.pool = pool;
    this.request = new MessageWriter(wire, 0);
  }

  @Override
  public void send(BackendRequest head, Runnable listener) {
    wire.passTo(listener);
    method = head.method();
    response = null;
    requestSent = false;
    request = new MessageWriter(wire, head.bodyLength());
    request.startLine(method, head.target(), RequestHead.HTTP_1_1);
    request.header(Headers.HOST, head.host());
    request.headers(head.fields());
    request.endHead();
  }

  @Override
  public @Nullable ResponseHead response() throws IOException {
    ResponseHead head = parser.parse(wire.input(), method);
    while (head == null && wire.fill()) {
      head = parser.parse(wire.input(), method);
    }
    if (head == null && wire.isEnded()) {
      throw new EOFException("the connection closed before a response");
    }
    if (head != null && !head.isInterim()) {
      response = new BodyReader(wire, head.bodyLength());
      noteIdleHint(head.fields().first("Keep-Alive"));
      if (head.isSwitch()) {
        tunnel = true;
        request = new MessageWriter(wire, Framing.UNTIL_CLOSE);
      }
    }
    return head;
  }

  @Override
  public boolean isRefused() {
    return false;
  }

  @Override
  public @Nullable ByteBuffer next() throws IOException {
    return requireNonNull(response).next();
  }

  @Override
  public boolean isEnded() {
    return response != null && response.isEnded();
  }

  @Override
  public @Nullable Headers trailers() {
    return requireNonNull(response).trailers();
  }

  @Override
  public boolean write(ByteBuffer bytes) throws IOException {
    return request.write(bytes);
  }

  @Override
  public boolean flush() throws IOException {
    return request.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    requestSent = request.end(trailers);
    if (requestSent && tunnel) {
      wire.endOutput();
    }
    return requestSent;
  }

  @Override
  public void release() {
    pool.returned();
    boolean clean = requestSent && isEnded() && !wire.input().hasRemaining() && !wire.isClosed();
    if (clean && parser.isPersistent() && !wire.hasNews()) {
      park();
    } else {
      wire.close();
    }
  }

  /** Puts the connection among the idle ones. */
  void park() {
    wire.trim();
    wire.passTo(whileIdle);
    idleSinceNanos = wire.loop().nanoTime();
    if (!pool.keep(this)) {
      wire.close();
    }
  }

  boolean hasExpired(long nowNanos) {
    return nowNanos - idleSinceNanos >= idleLimitNanos;
  }

  /** Costs a system call, but sees a close that the selector has yet to report. */
  boolean isDisturbed() {
    return wire.isDisturbed();
  }

  void close() {
    wire.close();
  }

  /** An idle connection has nothing to say but that it closes. */
  private void checkIdle() {
    if (wire.isClosed() || wire.isDisturbed()) {
      pool.drop(this);
    }
  }

  /** A request sent just as the replica's own idle limit passes would be lost, so stop earlier. */
  private void noteIdleHint(@Nullable String header) {
    if (header != null && !header.equals(keepAlive)) {
      keepAlive = header;
      Matcher hint = IDLE_HINT.matcher(header);
      if (hint.find()) {
        long theirs = TimeUnit.SECONDS.toNanos(Long.parseLong(hint.group(1)));
        idleLimitNanos = Math.min(theirs / 4 * 3, Pool.IDLE_LIMIT.toNanos());
      }
    }
  }
}
