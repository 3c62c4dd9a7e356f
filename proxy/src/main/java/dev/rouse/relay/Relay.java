package dev.rouse.relay;

import dev.rouse.admission.Call;
import dev.rouse.admission.EventLoop;
import dev.rouse.admission.Exchange;
import dev.rouse.admission.Forward;
import dev.rouse.backend.BackendRequest;
import dev.rouse.backend.Protocol;
import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.ResponseHead;
import dev.rouse.observe.Visit;
import dev.rouse.pages.Reply;
import dev.rouse.text.Printable;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One request between its door and admission. Running it moves whatever can be moved. */
final class Relay implements Exchange, Runnable {
  private static final Logger LOG = Logger.getLogger(Relay.class.getName());

  private final Relays relays;
  private final Client client;
  private final RequestHead head;
  private final Call call;
  private final @Nullable Visit visit;
  private final OpenRelays.Place place;
  private @Nullable Attempt attempt;
  private @Nullable Pump answer;
  private boolean bodyConsumed;
  private boolean distrusted;
  private boolean running;
  private boolean runAgain;
  private boolean over;

  Relay(Relays relays, Client client, OpenRelays open) {
    this.relays = relays;
    this.client = client;
    this.head = client.head();
    this.call = relays.interceptor.accept(this);
    this.visit = relays.observers.begin(head);
    this.place = open.join(this);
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
  public void reply(Reply reply) {
    ResponseHead response = HeaderRules.headOf(reply, head.method());
    answer = new Pump(new OwnBody(reply.body().limit((int) response.bodyLength())), client);
    respond(response);
    run();
  }

  @Override
  public void hold() {
    loop().execute(this);
  }

  @Override
  public void forward(Forward forward) {
    attempt = new Attempt(this, client, call, forward);
    if (visit != null) {
      visit.forwarded(forward);
    }
    Protocol protocol =
        Protocol.of(
            forward.backend().appProtocol(), head.origin().secure(), head.upgrade() != null);
    relays.backends.book(client.loop(), forward, protocol, attempt);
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

  void finish() {
    if (end()) {
      client.finish();
    }
  }

  void cut() {
    call.clientFailed(Reply.SERVICE_UNAVAILABLE, "Rouse has stopped");
  }

  void clientFailed(String cause, boolean overloaded) {
    if (client.isGone()) {
      abort();
    } else {
      distrusted = true;
      call.clientFailed(overloaded ? Reply.SERVICE_UNAVAILABLE : Reply.BAD_REQUEST, cause);
    }
  }

  void respond(ResponseHead response) {
    client.respond(response, distrusted || relays.isClosing());
  }

  BackendRequest toBackend(Forward forward) {
    Headers fields = relays.rules.toBackend(head);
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
      case WAITING -> {}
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
    place.leave();
    cancelForward();
    call.finished();
    if (visit != null) {
      visit.sent(answer == null ? 0 : answer.bytes());
      visit.end(call);
    }
    return true;
  }

  /** A fault of ours must cost one request, and leave no count behind. */
  private void crashed(RuntimeException e) {
    LOG.log(Level.SEVERE, "A request for " + Printable.of(head.host()) + " failed", e);
    abort();
  }
}
