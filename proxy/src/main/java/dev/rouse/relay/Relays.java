package dev.rouse.relay;

import dev.rouse.admission.Interceptor;
import dev.rouse.backend.Backends;
import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.RequestChecks;
import dev.rouse.observe.Observers;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.wire.Loops;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Where both doors hand over their clients. */
public final class Relays {
  final Interceptor interceptor;
  final Backends backends;
  final Observers observers;
  final RequestChecks checks;
  final HeaderRules rules;

  private final Loops loops;
  private final List<OpenRelays> openByLoop;
  private volatile boolean closing;

  public Relays(
      Interceptor interceptor, Loops loops, Tls tls, Observers observers, Settings settings) {
    this.loops = loops;
    this.openByLoop = loops.all().stream().map(loop -> new OpenRelays()).toList();
    this.interceptor = interceptor;
    this.backends = new Backends(loops, tls, settings);
    this.observers = observers;
    this.checks = new RequestChecks(settings);
    this.rules = new HeaderRules(settings);
  }

  /** Takes a request from its head to its end. To be called on the client's loop. */
  public void relay(Client client) {
    new Relay(this, client, openByLoop.get(client.loop().index())).start();
  }

  /** From now on each response is the last on its connection, so that clients move elsewhere. */
  public void beginClosing() {
    closing = true;
  }

  /** Ends every open request: with 503 if its response has not begun. */
  public CompletableFuture<Void> cutAll() {
    return CompletableFuture.allOf(
        loops.all().stream()
            .map(
                loop ->
                    CompletableFuture.runAsync(
                        () -> openByLoop.get(loop.index()).all().forEach(Relay::cut), loop))
            .toArray(CompletableFuture<?>[]::new));
  }

  boolean isClosing() {
    return closing;
  }
}
