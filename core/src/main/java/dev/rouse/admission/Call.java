package dev.rouse.admission;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.endpoints.Backend;
import dev.rouse.endpoints.Replica;
import dev.rouse.pages.Page;
import dev.rouse.pages.Reply;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Durations;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One request from arrival to its last byte, as its door reports it. It runs on the exchange's
 * {@link EventLoop} alone, so it needs no lock. Reports that come after the end are ignored.
 */
public final class Call {
  private final Interceptor interceptor;
  private final Exchange exchange;
  private long startNanos;
  private @Nullable LiveRoute route;
  private @Nullable Delivery delivery;
  private @Nullable Timer deadline;
  private boolean counted;
  private boolean bypass;
  private boolean finished;

  /** Zero until a response begins. */
  private int status;

  Call(Interceptor interceptor, Exchange exchange) {
    this.interceptor = interceptor;
    this.exchange = exchange;
  }

  /** Routes the request and tells the exchange what to do first. */
  public void start() {
    startNanos = loop().nanoTime();
    interceptor.open.begin();
    admit();
  }

  /** In place of {@link #start}: answers a request that is too malformed to be routed. */
  public void refuse(Reply reply) {
    startNanos = loop().nanoTime();
    interceptor.open.begin();
    reply(reply);
  }

  /** The replica took the connection, or a pooled one was at hand. */
  public void connected() {
    if (delivery != null) {
      delivery.connected();
    }
  }

  /**
   * No connection could be made, or the replica refused the request unread: it may go elsewhere.
   */
  public void dialFailed(String cause) {
    if (delivery != null) {
      delivery.dialFailed(cause);
    }
  }

  /** The last byte of the request has gone to the replica. */
  public void requestSent() {
    if (delivery != null && status == 0) {
      delivery.awaitResponse();
    }
  }

  /** The replica has neither taken any of the request's body nor answered for that long. */
  public void uploadStalled(Duration stalled) {
    Duration limit = route == null ? Duration.ZERO : route.policy().responseHeaderTimeout();
    if (delivery != null && !limit.isZero() && stalled.compareTo(limit) >= 0) {
      fail(Reply.GATEWAY_TIMEOUT, "the replica read nothing for " + Durations.format(limit));
    }
  }

  /** The replica's final status, or 101, is about to go to the client. */
  public void responseStarted(int replicaStatus) {
    if (delivery != null) {
      status = replicaStatus;
      delivery.responseStarted();
    }
  }

  /** The connection to the replica broke, or what came over it was not HTTP. */
  public void backendFailed(String cause) {
    if (delivery != null && (status != 0 || !delivery.resend())) {
      fail(Reply.BAD_GATEWAY, cause);
    }
  }

  /** The door found the request at fault after it began, such as in the framing of its body. */
  public void clientFailed(Reply reply, String cause) {
    fail(reply, cause);
  }

  /** The response or tunnel has ended, or the client has left. Harmless to repeat. */
  public void finished() {
    if (finished) {
      return;
    }
    finished = true;
    if (status == 0) {
      // The client left first. These are the statuses that the add-on records for that.
      status = delivery != null && delivery.isForwarding() ? 502 : 504;
    }
    Outcomes outcomes = route == null ? interceptor.unrouted() : route.outcomes();
    outcomes.add(exchange.method(), status == 101 ? 200 : status, loop().nanoTime() - startNanos);
    endDelivery();
    uncount();
    interceptor.open.end();
  }

  /** The status for the access log, once {@link #finished}. */
  public int status() {
    return status;
  }

  /** The route that won the request. */
  public Optional<ObjectKey> route() {
    return Optional.ofNullable(route).map(live -> live.route().key());
  }

  EventLoop loop() {
    return exchange.loop();
  }

  /** Takes the replica that the queue found for it. */
  void resume(Backend backend, Replica replica) {
    if (delivery == null) {
      replica.release();
    } else {
      delivery.resume(backend, replica);
    }
  }

  void review() {
    if (delivery != null) {
      delivery.review();
    }
  }

  /** Starts over, since the route that held it is gone. */
  void reroute() {
    endDelivery();
    uncount();
    admit();
  }

  void reply(Reply reply) {
    endDelivery();
    status = reply.status();
    exchange.reply(reply);
  }

  /** Answers with the error or, if a response has begun, cuts it short. */
  void fail(Reply reply, String cause) {
    if (finished) {
      return;
    }
    if (route != null) {
      route.failures.log(
          exchange,
          status == 0 ? "got " + reply.status() : "was cut short",
          cause,
          loop().nanoTime());
    }
    if (delivery != null && delivery.isForwarding()) {
      exchange.cancelForward();
    }
    if (status == 0) {
      reply(reply);
    } else {
      exchange.abort();
      finished();
    }
  }

  private void admit() {
    Admission admission = interceptor.admit(exchange);
    if (admission instanceof Admission.Serve serve) {
      enter(serve.route(), true, serve.bypass());
      deliver(serve.route(), serve.path(), null);
    } else if (admission instanceof Admission.Offer offer) {
      enter(offer.route(), false, false);
      deliver(offer.route(), exchange.path(), offer.otherwise());
    } else if (admission instanceof Admission.Answer answer) {
      enter(answer.route(), answer.counted(), false);
      reply(answer.reply());
    } else if (admission instanceof Admission.Refuse refuse) {
      enter(refuse.route(), false, false);
      fail(refuse.reply(), refuse.cause());
    }
  }

  private void enter(@Nullable LiveRoute winner, boolean counts, boolean bypasses) {
    route = winner;
    counted = counts;
    bypass = bypasses;
    if (winner != null && counts) {
      winner.counted.begin();
      if (bypasses) {
        winner.bypassing.begin();
      }
    }
  }

  private void uncount() {
    if (route != null && counted) {
      route.counted.end();
      if (bypass) {
        route.bypassing.end();
      }
    }
  }

  private void deliver(LiveRoute to, String path, @Nullable Page standIn) {
    if (!exchange.reserve(to)) {
      fail(Reply.SERVICE_UNAVAILABLE, "the memory budget has no room for this route");
      return;
    }
    Duration limit = to.policy().requestTimeout();
    if (!limit.isZero()) {
      deadline =
          loop()
              .schedule(
                  limit,
                  () ->
                      fail(
                          Reply.GATEWAY_TIMEOUT,
                          "the request timeout of " + Durations.format(limit) + " passed"));
    }
    delivery = new Delivery(this, exchange, to, path, standIn, interceptor.sendsColdStartHeader());
    delivery.attempt();
  }

  private void endDelivery() {
    if (deadline != null) {
      deadline.cancel();
      deadline = null;
    }
    if (delivery != null) {
      delivery.end();
      delivery = null;
    }
  }
}
