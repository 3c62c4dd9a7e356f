package dev.rouse.budget;

import dev.rouse.admission.LiveRoute;
import org.jspecify.annotations.Nullable;

/** One holder's entry in its loop's ledger. The entries form a ring, in the order of their age. */
public final class Charge {
  final MemoryHolder holder;
  Charge older = this;
  Charge newer = this;

  private final LoopLedger ledger;
  private final String client;
  private final int sockets;
  private @Nullable LiveRoute route;
  private long bytes;
  private long routeBytes;
  private boolean closed;

  Charge(LoopLedger ledger, MemoryHolder holder, String client, int sockets) {
    this.ledger = ledger;
    this.holder = holder;
    this.client = client;
    this.sockets = sockets;
  }

  /** States how many bytes are kept now. */
  public void set(long now) {
    if (now != bytes && !closed) {
      ledger.add(now - bytes);
      bytes = now;
      chargeRoute(weight());
    }
  }

  /** Counts the bytes against that route from now on, or with null against the client again. */
  public void assign(@Nullable LiveRoute next) {
    if (next != route && !closed) {
      chargeRoute(0);
      route = next;
      chargeRoute(weight());
    }
  }

  /** Nothing is kept from now on. Harmless to repeat. */
  public void close() {
    if (!closed) {
      set(0);
      closed = true;
      ledger.remove(this, sockets);
    }
  }

  boolean isClosed() {
    return closed;
  }

  /** The route or the client that the memory counts against. */
  Object owner() {
    return route != null ? route : client;
  }

  /** At least a socket's worth, so that it also shows who holds the most descriptors. */
  long weight() {
    return bytes == 0 ? 0 : ledger.budget().weigh(bytes, 1);
  }

  private void chargeRoute(long now) {
    if (route != null && now != routeBytes) {
      route.charge(now - routeBytes);
      routeBytes = now;
    }
  }
}
