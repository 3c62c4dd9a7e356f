package dev.rouse.servlet;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.relay.Client;
import dev.rouse.transport.Loop;
import dev.rouse.transport.Sink;
import dev.rouse.transport.Source;
import io.netty.buffer.ByteBuf;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import org.jspecify.annotations.Nullable;

/** A client of the servlet. No thread of the container waits for it. */
final class ServletClient implements Client, Departures.Watched {
  /** What the servlet's clients on one loop share. */
  record Desk(Loop loop, Departures departures, Errands errands, Tunnels tunnels) {}

  private interface SinkCall {
    boolean run() throws IOException;
  }

  private final Desk desk;
  private final long containerBytes;
  private final RequestHead head;
  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final AsyncExchange exchange;
  private Runnable listener = () -> {};
  private @Nullable Inbox inbox;
  private @Nullable Outbox outbox;
  private @Nullable Timer timer;
  private @Nullable SelectionKey watch;
  private @Nullable Tunnel tunnel;
  private volatile boolean gone;

  /** To be created on the container's thread. */
  ServletClient(
      Desk desk, RequestHead head, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    this.desk = desk;
    this.head = head;
    this.containerBytes = ContainerRequests.bytesOf(head);
    this.request = request;
    this.response = response;
    this.exchange = new AsyncExchange(request, response, this::left);
    if (head.bodyLength() > 0 || head.bodyLength() == Framing.STREAMED) {
      inbox =
          new Inbox(
              desk.loop(),
              desk.errands(),
              exchange,
              this::changed,
              request.getInputStream(),
              head.bodyLength());
    }
  }

  @Override
  public Loop loop() {
    return desk.loop();
  }

  @Override
  public RequestHead head() {
    return head;
  }

  @Override
  public void listen(Runnable next) {
    listener = next;
    // Most requests end sooner, and so cost no system call.
    timer =
        loop()
            .schedule(
                Departures.PERIOD, () -> Errands.attempt(exchange.guarded(this::watchSocket)));
  }

  @Override
  public boolean isGone() {
    return gone || (outbox != null && outbox.hasFailed());
  }

  @Override
  public void watch() {
    // Departures does, for as long as the request lasts.
  }

  @Override
  public boolean isQuiet() {
    return inbox == null || inbox.isQuiet();
  }

  @Override
  public void left() {
    gone = true;
    loop().execute(this::changed);
  }

  @Override
  public @Nullable ByteBuf next() throws IOException {
    Source source = tunnel != null ? tunnel : inbox;
    return source == null ? null : source.next();
  }

  @Override
  public boolean isEnded() {
    Source source = tunnel != null ? tunnel : inbox;
    return source == null || source.isEnded();
  }

  @Override
  public void inform(ResponseHead interim) {
    // The container answers Expect itself, and Servlet 6.0 has no other interim responses.
  }

  @Override
  public void respond(ResponseHead answer, boolean last) {
    gone = gone || !Errands.attempt(exchange.guarded(() -> begin(answer, last)));
  }

  @Override
  public boolean hasRoom() throws IOException {
    return send(() -> sink().hasRoom());
  }

  @Override
  public void write(ByteBuf bytes) throws IOException {
    try {
      send(
          () -> {
            sink().write(bytes.retain());
            return true;
          });
    } finally {
      bytes.release();
    }
  }

  @Override
  public void flush() throws IOException {
    send(this::flushAll);
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    // A read in progress delays completion, which is what would otherwise send the rest.
    boolean sendNow = inbox != null && inbox.isBusy();
    return send(() -> (!sendNow || flushAll()) && sink().end(trailers));
  }

  @Override
  public long fixedBytes() {
    return containerBytes;
  }

  @Override
  public long bufferedBytes() {
    return (inbox == null ? 0 : inbox.bufferedBytes())
        + (outbox == null ? 0 : outbox.bufferedBytes())
        + (tunnel == null ? 0 : tunnel.bufferedBytes());
  }

  @Override
  public void finish() {
    stopWatching();
    if (tunnel != null) {
      Errands.attempt(tunnel::close);
    }
    listener = this::completeWhenIdle;
    completeWhenIdle();
  }

  @Override
  public void abort() {
    if (tunnel == null) {
      exchange.cut(isBusy(), gone);
    }
    finish();
  }

  private void watchSocket() {
    Liberty.socket(request).ifPresent(socket -> watch = desk.departures().watch(socket, this));
  }

  private boolean send(SinkCall call) throws IOException {
    if (gone || !exchange.enter()) {
      return false;
    }
    try {
      return call.run();
    } finally {
      exchange.exit();
    }
  }

  private void begin(ResponseHead answer, boolean last) throws IOException {
    if (answer.isSwitch()) {
      stopWatching();
      Runnable wake = () -> loop().execute(this::changed);
      tunnel = new Tunnel(Liberty.socket(request).orElseThrow(), desk.tunnels(), answer, wake);
      return;
    }
    response.setStatus(answer.status());
    if (!Framing.allowsBody("GET", answer.status())) {
      Liberty.keepLengthAsSet(request);
    }
    boolean http2 = head.protocol().equals(RequestHead.HTTP_2);
    Headers fields = answer.fields();
    if (http2) {
      fields.remove(Headers.CONNECTION);
      fields.remove(Headers.UPGRADE);
    }
    for (int line = 0; line < fields.size(); line++) {
      response.addHeader(fields.name(line), fields.value(line));
    }
    if (last && !http2) {
      response.addHeader(Headers.CONNECTION, "close");
    }
    outbox =
        new Outbox(
            loop(),
            desk.errands(),
            this::changed,
            response.getOutputStream(),
            exchange.guarded(this::flushResponse),
            answer.bodyLength());
  }

  /** Liberty takes the first flush of a response only for a sign to fix its head. */
  private void flushResponse() throws IOException {
    if (!response.isCommitted()) {
      response.flushBuffer();
    }
    response.flushBuffer();
  }

  private boolean flushAll() throws IOException {
    sink().flush();
    return (outbox == null || outbox.isFlushed()) && sink().hasRoom();
  }

  private Sink sink() {
    return tunnel != null ? tunnel : requireNonNull(outbox);
  }

  /** The container reuses a request's objects as soon as it is complete. */
  private void completeWhenIdle() {
    if (!isBusy()) {
      listener = () -> {};
      exchange.complete();
    }
  }

  private boolean isBusy() {
    return (inbox != null && inbox.isBusy()) || (outbox != null && outbox.isBusy());
  }

  private void stopWatching() {
    if (timer != null) {
      timer.cancel();
    }
    if (watch != null) {
      watch.cancel();
    }
  }

  private void changed() {
    listener.run();
  }
}
