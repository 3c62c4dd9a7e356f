package dev.rouse.relay;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.Call;
import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.admission.Forward;
import dev.rouse.backend.ConnectionPool;
import dev.rouse.backend.ConnectionRequest;
import dev.rouse.backend.Upstream;
import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.pages.Reply;
import dev.rouse.text.Durations;
import dev.rouse.transport.SocketTransport;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One try at one replica, from asking for a connection to the response's last byte. */
final class Attempt implements ConnectionRequest {
  /** How long a client waits for a replica that ignores {@code Expect}, as in Go and curl. */
  private static final Duration CONTINUE_AFTER = Duration.ofSeconds(1);

  /** A WebSocket has no use for one direction alone, so it ends after this much silence there. */
  private static final Duration HALF_CLOSED_WEBSOCKET = Duration.ofSeconds(3);

  private static final Reply REQUEST_TIMEOUT = Reply.plain(408, "Request Timeout");
  private static final int MAX_INTERIM_HEADS = 16;

  private final Relay relay;
  private final Client client;
  private final Call call;
  private final Forward forward;
  private final ConnectionPool pool;
  private @Nullable Upstream upstream;
  private @Nullable Pump upload;
  private @Nullable Pump download;
  private @Nullable Timer timer;
  private int interimHeads;
  private boolean tunnel;
  private boolean withdrawn;

  Attempt(Relay relay, Client client, Call call, Forward forward, ConnectionPool pool) {
    this.relay = relay;
    this.client = client;
    this.call = call;
    this.forward = forward;
    this.pool = pool;
  }

  /** Narrower than what may be resent after a failure, since this takes the risk on purpose. */
  @Override
  public boolean isRepeatable() {
    return !forward.resent()
        && client.head().bodyLength() == 0
        && client.head().method().equals("GET");
  }

  @Override
  public void connected(Upstream connection) {
    upstream = connection;
    upload = new Pump(client, connection);
    connection.send(relay.toBackend(forward), relay);
    if (client.head().expectsContinue()) {
      ResponseHead proceed = new ResponseHead(ResponseHead.CONTINUE, "", new Headers(), 0);
      timer = client.loop().schedule(CONTINUE_AFTER, () -> client.inform(proceed));
    }
    call.connected();
    relay.run();
  }

  @Override
  public void dialFailed(String cause) {
    relay.cancelForward();
    call.dialFailed(cause);
  }

  @Override
  public void handshakeFailed(String cause) {
    backendFailed(cause);
  }

  @Override
  public void starved(String cause) {
    relay.fail(Reply.SERVICE_UNAVAILABLE, cause);
  }

  /** Moves whatever can be moved. */
  void advance() {
    if (upstream == null || upload == null) {
      client.watch();
      return;
    }
    if (!upload.isOver()) {
      upload(upload);
    }
    if (!withdrawn && download == null) {
      awaitResponse(upstream);
    }
    if (!withdrawn && download != null && !download.isOver()) {
      download(download);
    }
    if (!withdrawn && tunnel && requireNonNull(download).isOver()) {
      endTunnelIfOver(upload, upstream);
    }
    if (!withdrawn && upload.isOver()) {
      client.watch();
    }
  }

  /**
   * Ends the request if a peer has kept it waiting too long; silence alone is no fault. Says
   * whether anything has moved since the last call.
   */
  boolean checkStalls(long nowNanos, Duration limit) {
    if (upload == null) {
      return false;
    }
    Duration uploadStill = upload.stillFor(nowNanos);
    Duration downloadStill = download == null ? Duration.ZERO : download.stillFor(nowNanos);
    boolean clientIsBehind = download != null && download.state() == Pump.State.NEEDS_ROOM;
    if (clientIsBehind && downloadStill.compareTo(limit) >= 0) {
      relay.fail(REQUEST_TIMEOUT, "the client read nothing for " + Durations.format(limit));
    } else if (upload.state() == Pump.State.NEEDS_ROOM && !clientIsBehind) {
      call.uploadStalled(download == null ? uploadStill : shorter(uploadStill, downloadStill));
    } else if (!upload.isOver() && uploadStill.compareTo(limit) >= 0 && !mayPauseUpload()) {
      relay.fail(REQUEST_TIMEOUT, "the client sent nothing for " + Durations.format(limit));
    } else if (tunnel && upload.isOver() != requireNonNull(download).isOver() && !clientIsBehind) {
      endHalfClosedIfSilent(shorter(uploadStill, downloadStill));
    }
    return uploadStill.isZero() || (download != null && downloadStill.isZero());
  }

  @Nullable Upstream upstream() {
    return upstream;
  }

  boolean hasReadBody() {
    return upload != null
        && client.head().bodyLength() != 0
        && (upload.bytes() > 0 || upload.isOver());
  }

  long responseBytes() {
    return download == null ? 0 : download.bytes();
  }

  /** In both directions together. */
  long movedBytes() {
    return responseBytes() + (upload == null ? 0 : upload.bytes());
  }

  void withdraw() {
    withdrawn = true;
    stopTimer();
    if (upstream == null) {
      pool.withdraw(this);
    } else {
      upstream.release();
    }
  }

  /**
   * A body of no stated length is a stream once it is being answered, and in gRPC from the start.
   */
  private boolean mayPauseUpload() {
    RequestHead head = client.head();
    return tunnel
        || requireNonNull(upload).state() != Pump.State.NEEDS_BYTES
        || (head.bodyLength() == Framing.STREAMED
            && (download != null || head.header("Content-Type").startsWith("application/grpc")));
  }

  private void upload(Pump pump) {
    switch (pump.run()) {
      case NEEDS_BYTES, NEEDS_ROOM -> {}
      case YIELDED -> client.loop().execute(relay);
      // A replica may answer and close without reading on, so its answer decides.
      case DONE, SINK_FAILED -> uploadEnded();
      case SOURCE_FAILED -> relay.clientFailed(pump.failure());
    }
  }

  private void uploadEnded() {
    stopTimer();
    call.requestSent();
  }

  private void awaitResponse(Upstream from) {
    try {
      ResponseHead head = from.response();
      for (; head != null && head.isInterim(); head = from.response()) {
        inform(head);
      }
      if (head != null) {
        begin(head, from);
      }
    } catch (IOException e) {
      if (from.isRefused() && !hasReadBody()) {
        dialFailed(SocketTransport.describe(e));
      } else {
        backendFailed(SocketTransport.describe(e));
      }
    }
  }

  private void inform(ResponseHead head) throws ProtocolException {
    if (++interimHeads > MAX_INTERIM_HEADS) {
      throw new ProtocolException("more than " + MAX_INTERIM_HEADS + " interim responses");
    }
    if (head.status() == ResponseHead.CONTINUE) {
      stopTimer();
    }
    client.inform(relay.toClient(head, forward));
  }

  private void begin(ResponseHead head, Upstream from) throws ProtocolException {
    if (head.isSwitch() && client.head().upgrade() == null) {
      throw new ProtocolException("a switch of protocols that nobody asked for");
    }
    stopTimer();
    call.responseStarted(head.status());
    relay.respond(relay.toClient(head, forward));
    download = new Pump(from, client);
    if (head.isSwitch()) {
      tunnel = true;
      upload = new Pump(client, from);
      relay.run();
    }
  }

  private void download(Pump pump) {
    switch (pump.run()) {
      case NEEDS_BYTES, NEEDS_ROOM -> {}
      case YIELDED -> client.loop().execute(relay);
      case DONE -> {
        if (!tunnel) {
          relay.finish();
        }
      }
      case SOURCE_FAILED -> backendFailed(SocketTransport.describe(pump.failure()));
      case SINK_FAILED -> relay.abort();
    }
  }

  /** The replica has ended its side, and like a TCP connection the tunnel waits for the other. */
  private void endTunnelIfOver(Pump fromClient, Upstream replica) {
    if (fromClient.isOver() || replica.isBroken()) {
      relay.finish();
    }
  }

  private void endHalfClosedIfSilent(Duration silence) {
    if (client.head().asksForWebSocket() && silence.compareTo(HALF_CLOSED_WEBSOCKET) >= 0) {
      relay.finish();
    } else if (silence.compareTo(relay.idleTimeout()) >= 0) {
      relay.abort();
    }
  }

  private void backendFailed(String cause) {
    call.backendFailed(forward.replica().address() + ": " + cause);
  }

  private void stopTimer() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
