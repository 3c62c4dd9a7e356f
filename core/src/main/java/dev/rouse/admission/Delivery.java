package dev.rouse.admission;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.admission.Forward.ColdStartHeader;
import dev.rouse.endpoints.Backend;
import dev.rouse.endpoints.Replica;
import dev.rouse.pages.Page;
import dev.rouse.pages.Reply;
import dev.rouse.text.Durations;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gets one request to a replica: at once, after a {@link Wait}, at a second try, or at the
 * fallback.
 */
final class Delivery {
  /** How long replicas may refuse dials before their requests are given up. */
  static final Duration DIAL_LIMIT = Duration.ofSeconds(60);

  private static final Set<String> IDEMPOTENT =
      Set.of("GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE");

  /** Enough for stale pooled connections, too few for one request to crash every replica. */
  private static final int MAX_RESENDS = 2;

  /**
   * A killed process accepts and resets connections for some milliseconds before it refuses them.
   */
  private static final Duration LAST_RESEND_PAUSE = Duration.ofMillis(100);

  private final Call call;
  private final Exchange exchange;
  private final LiveRoute route;
  private final String path;
  private final @Nullable Page standIn;
  private final boolean sendsColdStartHeader;

  private @Nullable Replica replica;
  private @Nullable Replica broken;
  private @Nullable Wait wait;
  private @Nullable Timer timer;
  private boolean fallingBack;
  private long fallbackNanos;
  private int resends;

  /** With a stand-in, the request gets that page instead of waiting. */
  Delivery(
      Call call,
      Exchange exchange,
      LiveRoute route,
      String path,
      @Nullable Page standIn,
      boolean sendsColdStartHeader) {
    this.call = call;
    this.exchange = exchange;
    this.route = route;
    this.path = path;
    this.standIn = standIn;
    this.sendsColdStartHeader = sendsColdStartHeader;
  }

  void attempt() {
    if (fallingBack) {
      attemptFallback();
      return;
    }
    Destination destination = route.destination();
    // Under a cap, a newcomer must not take the place that those in line wait for.
    boolean inTurn = destination.limitPerPod() == Destination.UNLIMITED || route.held() == 0;
    Replica free = inTurn ? destination.acquireAvoiding(broken, now()) : null;
    if (free != null) {
      forward(destination.target(), free);
    } else {
      doWithoutReplica();
    }
  }

  void resume(Backend backend, Replica granted) {
    requireNonNull(wait).granted();
    forward(backend, granted);
  }

  void review() {
    if (wait != null) {
      wait.review();
    }
  }

  boolean isForwarding() {
    return replica != null;
  }

  void connected() {
    if (replica != null && replica.isRefusing()) {
      replica.accepted();
      route.queue.release();
    }
  }

  void dialFailed(String cause) {
    if (replica != null) {
      if (!replica.isRefusing()) {
        route.failures.log(
            exchange, "will be tried again", replica.address() + ": " + cause, now());
      }
      replica.refused(now());
    }
    releaseReplica();
    // Dials that time out last long enough for another replica to be due again, without end.
    if (!fallingBack && route.backend().isRefusing()) {
      doWithoutReplica();
    } else {
      attempt();
    }
  }

  /** Tries again after a broken connection, if the app cannot be harmed by seeing it twice. */
  boolean resend() {
    if (!IDEMPOTENT.contains(exchange.method())
        || exchange.isBodyConsumed()
        || resends++ >= MAX_RESENDS) {
      return false;
    }
    broken = replica;
    exchange.cancelForward();
    releaseReplica();
    if (resends < MAX_RESENDS) {
      attempt();
    } else {
      exchange.hold();
      timer = exchange.loop().schedule(LAST_RESEND_PAUSE, this::attemptAfterPause);
    }
    return true;
  }

  void awaitResponse() {
    Duration limit = route.policy().responseHeaderTimeout();
    if (!limit.isZero() && timer == null) {
      timer =
          exchange
              .loop()
              .schedule(
                  limit,
                  () ->
                      call.fail(
                          Reply.GATEWAY_TIMEOUT,
                          "no response header within " + Durations.format(limit)));
    }
  }

  void responseStarted() {
    stopTimer();
  }

  void end() {
    if (wait != null) {
      wait.end();
    }
    releaseReplica();
  }

  private void doWithoutReplica() {
    if (standIn != null) {
      call.reply(standIn.render(exchange));
      return;
    }
    if (wait == null) {
      wait = new Wait(call, exchange, route, this::fallBack);
    }
    wait.begin();
  }

  private void attemptAfterPause() {
    timer = null;
    attempt();
  }

  private void fallBack() {
    fallingBack = true;
    fallbackNanos = now();
    attemptFallback();
  }

  private void attemptFallback() {
    timer = null;
    Backend fallback = route.destination().fallback();
    boolean late = now() - fallbackNanos >= DIAL_LIMIT.toNanos();
    Replica free =
        fallback == null || (late && fallback.isRefusing())
            ? null
            : fallback.acquire(Destination.UNLIMITED, now());
    if (fallback != null && free != null) {
      forward(fallback, free);
    } else if (fallback != null && fallback.isReady() && !late) {
      exchange.hold();
      timer = exchange.loop().schedule(Backend.REDIAL, this::attemptFallback);
    } else {
      call.fail(
          Reply.GATEWAY_TIMEOUT,
          "neither the app nor its fallback has a replica that accepts connections");
    }
  }

  private void forward(Backend backend, Replica to) {
    replica = to;
    exchange.forward(
        new Forward(backend, to, path, coldStartHeader(), resends > 0, route.hopToken));
  }

  private ColdStartHeader coldStartHeader() {
    if (!sendsColdStartHeader || fallingBack || standIn != null) {
      return ColdStartHeader.ABSENT;
    }
    return wait != null && wait.wasCold() ? ColdStartHeader.TRUE : ColdStartHeader.FALSE;
  }

  private void releaseReplica() {
    stopTimer();
    if (replica != null) {
      replica.release();
      replica = null;
      if (route.held() > 0) {
        route.queue.release();
      }
    }
  }

  private void stopTimer() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  private long now() {
    return exchange.loop().nanoTime();
  }
}
