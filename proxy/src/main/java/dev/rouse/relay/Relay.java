package dev.rouse.relay;

import dev.rouse.admission.Call;
import dev.rouse.admission.EventLoop;
import dev.rouse.admission.Exchange;
import dev.rouse.admission.Forward;
import dev.rouse.admission.LiveRoute;
import dev.rouse.backend.BackendRequest;
import dev.rouse.backend.ConnectionPool;
import dev.rouse.backend.Protocol;
import dev.rouse.backend.Upstream;
import dev.rouse.budget.Charge;
import dev.rouse.budget.MemoryHolder;
import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.observe.Visit;
import dev.rouse.pages.Reply;
import dev.rouse.text.Printable;
import dev.rouse.transport.SocketTransport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One request between its door and admission. Running it moves whatever can be moved. */
final class Relay implements Exchange, Runnable, MemoryHolder {
  private static final Logger LOG = Logger.getLogger(Relay.class.getName());

  /** The objects of a request, here and in admission. */
  private static final int OWN_BYTES = 1024;

  private final Relays relays;
  private final Client client;
  private final RequestHead head;
  private final Call call;
  private final @Nullable Visit visit;
  private final Charge charge;
  private final long headBytes;
  private @Nullable Attempt attempt;
  private @Nullable Pump answer;
  private boolean bodyConsumed;
  private boolean distrusted;
  private boolean running;
  private boolean runAgain;
  private boolean over;
  private boolean shed;
  private long buffered;
  private long movedAtProgress;
  private long progressNanos;

  Relay(Relays relays, Client client) {
    this.relays = relays;
    this.client = client;
    this.head = client.head();
    this.call = relays.interceptor.accept(this);
    this.visit = relays.observers.begin(head);
    this.headBytes = OWN_BYTES + head.textLength() + (long) LINE_BYTES * head.fields().size();
    this.charge = client.loop().ledger().open(this, head.origin().address(), 0);
  }

  void start() {
    client.listen(this);
    Reply refusal = relays.checks.refusal(head);
    distrusted = refusal != null;
    try {
      if (refusal == null) {
        call.start();
      } else {
        call.refuse(refusal);
      }
    } catch (RuntimeException e) {
      crashed(e);
    }
    if (attempt != null) {
      run();
    }
    settle();
  }

  /** An event that comes while it runs, as some come from within a write, makes it run again. */
  @Override
  public void run() {
    runAgain = true;
    if (running) {
      return;
    }
    running = true;
    try {
      while (runAgain && !over) {
        runAgain = false;
        advance();
      }
    } catch (RuntimeException e) {
      crashed(e);
    } finally {
      running = false;
    }
    settle();
  }

  @Override
  public String method() {
    return head.method();
  }

  @Override
  public String host() {
    return head.host();
  }

  @Override
  public String path() {
    return head.path();
  }

  @Override
  public List<String> headers(String name) {
    return head.headers(name);
  }

  @Override
  public EventLoop loop() {
    return client.loop();
  }

  @Override
  public boolean reserve(LiveRoute route) {
    if (!client.loop().budget().admits(route)) {
      // The connection costs memory too.
      distrusted = true;
      return false;
    }
    charge.assign(route);
    client.routed(route);
    return true;
  }

  @Override
  public void reply(Reply reply) {
    ResponseHead response = HeaderRules.headOf(reply, head.method());
    answer = new Pump(new ReplyBody(reply.body().limit((int) response.bodyLength())), client);
    respond(response);
    run();
  }

  @Override
  public void hold() {
    loop().execute(this);
  }

  @Override
  public void forward(Forward forward) {
    if (visit != null) {
      visit.forwarded(forward);
    }
    Protocol protocol =
        Protocol.of(
            forward.backend().appProtocol(), head.origin().secure(), head.upgrade() != null);
    ConnectionPool pool = relays.backends.poolFor(client.loop(), forward, protocol);
    attempt = new Attempt(this, client, call, forward, pool);
    pool.request(attempt);
  }

  @Override
  public void cancelForward() {
    Attempt cancelled = attempt;
    if (cancelled != null) {
      bodyConsumed = isBodyConsumed();
      attempt = null;
      if (visit != null) {
        visit.sent(cancelled.responseBytes());
      }
      cancelled.withdraw();
    }
  }

  @Override
  public void abort() {
    if (end()) {
      client.abort();
    }
  }

  @Override
  public boolean isBodyConsumed() {
    return bodyConsumed || (attempt != null && attempt.hasReadBody());
  }

  @Override
  public Activity activity() {
    boolean forwarded = attempt != null && attempt.upstream() != null;
    return shed || (forwarded && buffered == 0) ? Activity.ACTIVE : Activity.WAITING;
  }

  @Override
  public long progressNanos() {
    return progressNanos;
  }

  @Override
  public long stuckBytes() {
    return buffered;
  }

  @Override
  public void shed() {
    shed = true;
    charge.set(0);
    if (client.shed()) {
      end();
    } else {
      fail(Reply.SERVICE_UNAVAILABLE, "the memory budget is spent, and this route holds the most");
    }
  }

  @Override
  public void checkTimeouts(long nowNanos) {
    if (answer != null) {
      // The answer to a request that was shed is not charged, so it gets no time.
      if (answer.stillFor(nowNanos).compareTo(shed ? Duration.ZERO : relays.stallTimeout) > 0) {
        abort();
      }
    } else if (attempt != null) {
      if (attempt.checkStalls(nowNanos, relays.stallTimeout)) {
        progressNanos = nowNanos;
      }
    }
  }

  void finish() {
    if (end()) {
      client.finish();
    }
  }

  /** Answers with the error or, if a response has begun, cuts it short. */
  void fail(Reply reply, String cause) {
    distrusted = true;
    call.clientFailed(reply, cause);
  }

  void clientFailed(IOException failure) {
    if (client.isGone()) {
      abort();
    } else {
      Reply reply =
          failure instanceof OverloadException ? Reply.SERVICE_UNAVAILABLE : Reply.BAD_REQUEST;
      fail(reply, SocketTransport.describe(failure));
    }
  }

  Duration idleTimeout() {
    return relays.idleTimeout;
  }

  void respond(ResponseHead response) {
    client.respond(response, distrusted || relays.isClosing());
  }

  BackendRequest toBackend(Forward forward) {
    Headers fields = relays.rules.toBackend(head, forward);
    if (visit != null) {
      visit.propagate(fields);
    }
    String host = head.host().isEmpty() ? forward.backend().serverName() : head.host();
    String target = head.query().isEmpty() ? forward.path() : forward.path() + head.query();
    return new BackendRequest(head.method(), host, target, fields, head.bodyLength());
  }

  ResponseHead toClient(ResponseHead response, Forward forward) {
    return relays.rules.toClient(response, forward.coldStart());
  }

  private void advance() {
    if (client.isGone()) {
      abort();
    } else if (answer != null) {
      sendAnswer(answer);
    } else if (attempt != null) {
      attempt.advance();
    } else {
      client.watch();
    }
    if (!over && client.isGone()) {
      abort();
    }
  }

  private void sendAnswer(Pump pump) {
    switch (pump.run()) {
      case NEEDS_BYTES, NEEDS_ROOM -> {}
      case YIELDED -> runAgain = true;
      case DONE -> finish();
      case SOURCE_FAILED, SINK_FAILED -> abort();
    }
  }

  /** Releases all but the client, and says whether this was the first end. */
  private boolean end() {
    if (over) {
      return false;
    }
    over = true;
    charge.close();
    cancelForward();
    call.finished();
    if (visit != null) {
      visit.sent(answer == null ? 0 : answer.bytes());
      visit.end(call);
    }
    return true;
  }

  /** Brings the charge up to date, with both sides' connections and buffers. */
  private void settle() {
    if (over || shed) {
      return;
    }
    Upstream upstream = attempt == null ? null : attempt.upstream();
    long now = client.bufferedBytes() + (upstream == null ? 0 : upstream.bufferedBytes());
    long moved = attempt == null ? 0 : attempt.movedBytes();
    if (now > 0 && (buffered == 0 || moved != movedAtProgress)) {
      movedAtProgress = moved;
      progressNanos = loop().nanoTime();
    }
    buffered = now;
    charge.set(
        headBytes
            + buffered
            + client.fixedBytes()
            + (upstream == null ? 0 : upstream.fixedBytes()));
  }

  /** A fault of ours must cost one request, and leave no count behind. */
  private void crashed(RuntimeException e) {
    LOG.log(Level.SEVERE, "A request for " + Printable.of(head.host()) + " failed", e);
    abort();
  }
}
