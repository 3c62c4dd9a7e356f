package dev.rouse.relay;

import dev.rouse.admission.Interceptor;
import dev.rouse.backend.Backends;
import dev.rouse.budget.MemoryHolder;
import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.RequestChecks;
import dev.rouse.observe.Observers;
import dev.rouse.pages.Reply;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.transport.Loop;
import dev.rouse.transport.Loops;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Where both doors hand over their clients. */
public final class Relays {
  final Interceptor interceptor;
  final Backends backends;
  final Observers observers;
  final RequestChecks checks;
  final HeaderRules rules;
  final Duration stallTimeout;
  final Duration idleTimeout;

  private final Loops loops;

  private volatile boolean closing;

  public Relays(
      Interceptor interceptor, Loops loops, Tls tls, Observers observers, Settings settings) {
    this.loops = loops;
    this.stallTimeout = settings.get(ProxySettings.STALL_TIMEOUT);
    this.idleTimeout = settings.get(ProxySettings.IDLE_TIMEOUT);
    this.interceptor = interceptor;
    this.backends = new Backends(loops, tls, settings);
    this.observers = observers;
    this.checks = new RequestChecks(settings);
    this.rules = new HeaderRules(settings);
  }

  /** Takes a request from its head to its end. To be called on the client's loop. */
  public void relay(Client client) {
    new Relay(this, client).start();
  }

  /** From now on each response is the last on its connection, so that clients move elsewhere. */
  public void beginClosing() {
    closing = true;
  }

  /** Ends every open request: with 503 if its response has not begun. */
  public CompletableFuture<Void> cutAll() {
    return CompletableFuture.allOf(
        loops.all().stream()
            .map(loop -> CompletableFuture.runAsync(() -> cutAllOn(loop), loop))
            .toArray(CompletableFuture<?>[]::new));
  }

  boolean isClosing() {
    return closing;
  }

  private static void cutAllOn(Loop loop) {
    for (MemoryHolder holder : loop.ledger().holders()) {
      if (holder instanceof Relay relay) {
        relay.fail(Reply.SERVICE_UNAVAILABLE, "Rouse has stopped");
      }
    }
  }
}
