package dev.rouse.relay;

import dev.rouse.admission.Call;
import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.admission.Forward;
import dev.rouse.backend.Booking;
import dev.rouse.backend.Upstream;
import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One try at one replica, from asking for a connection to the response's last byte. */
final class Attempt implements Booking {
  /** How long a client waits for a replica that ignores {@code Expect}, as in Go and curl. */
  private static final Duration CONTINUE_AFTER = Duration.ofSeconds(1);

  /** How long a tunnel stays open for the replica's last words, once the client has closed. */
  private static final Duration LAST_WORDS = Duration.ofMillis(500);

  private static final int MAX_INTERIM_HEADS = 16;

  private final Relay relay;
  private final Client client;
  private final Call call;
  private final Forward forward;
  private @Nullable Upstream upstream;
  private @Nullable Pump upload;
  private @Nullable Pump download;
  private @Nullable Timer timer;
  private int interimHeads;
  private boolean tunnel;
  private boolean withdrawn;

  Attempt(Relay relay, Client client, Call call, Forward forward) {
    this.relay = relay;
    this.client = client;
    this.call = call;
    this.forward = forward;
  }

  @Override
  public boolean isWithdrawn() {
    return withdrawn;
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
    if (!withdrawn && download != null) {
      download(download);
    }
    if (!withdrawn && upload.isOver()) {
      client.watch();
    }
  }

  boolean hasReadBody() {
    return upload != null
        && client.head().bodyLength() != 0
        && (upload.bytes() > 0 || upload.isOver());
  }

  long responseBytes() {
    return download == null ? 0 : download.bytes();
  }

  void withdraw() {
    withdrawn = true;
    stopTimer();
    if (upstream != null) {
      upstream.release();
    }
  }

  private void upload(Pump pump) {
    switch (pump.run()) {
      case WAITING -> {}
      case YIELDED -> client.loop().execute(relay);
      // A replica may answer and close without reading on, so its answer decides.
      case DONE, SINK_FAILED -> uploadEnded();
      case SOURCE_FAILED -> relay.clientFailed(pump.failure(), pump.isOverloaded());
    }
  }

  private void uploadEnded() {
    stopTimer();
    if (tunnel) {
      timer = client.loop().schedule(LAST_WORDS, relay::finish);
    } else {
      call.requestSent();
    }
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
        dialFailed(Pump.describe(e));
      } else {
        backendFailed(Pump.describe(e));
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
      case WAITING -> {}
      case YIELDED -> client.loop().execute(relay);
      case DONE -> relay.finish();
      case SOURCE_FAILED -> backendFailed(pump.failure());
      case SINK_FAILED -> relay.abort();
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
}
