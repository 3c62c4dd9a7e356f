package dev.rouse.budget;

import dev.rouse.admission.EventLoop;
import dev.rouse.budget.MemoryBudget.Pressure;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** What the connections and requests of one I/O loop keep. Only that loop may call it. */
public final class LoopLedger {
  /** Smaller changes stay here until they add up, so that loops seldom write to shared memory. */
  private static final long MAX_UNPUBLISHED = 32 * 1024;

  private final MemoryBudget budget;
  private final EventLoop loop;
  private final LoadShedder shedder;
  private final long publishAt;
  private final AtomicBoolean alerted = new AtomicBoolean();
  private @Nullable Charge newest;
  private long bytes;
  private long published;
  private int sockets;

  public LoopLedger(MemoryBudget budget, EventLoop loop) {
    this.budget = budget;
    this.loop = loop;
    this.shedder = new LoadShedder(budget);
    this.publishAt = Math.min(MAX_UNPUBLISHED, budget.limit() / 512);
    budget.ledgers.add(this);
  }

  public MemoryBudget budget() {
    return budget;
  }

  /**
   * Opens a charge, which its holder must close.
   *
   * @param client the address that it counts against while it has no route
   */
  public Charge open(MemoryHolder holder, String client, int ownSockets) {
    Charge charge = new Charge(this, holder, client, ownSockets);
    if (newest != null) {
      charge.older = newest;
      charge.newer = newest.newer;
      newest.newer.older = charge;
      newest.newer = charge;
    }
    newest = charge;
    addSockets(ownSockets);
    return charge;
  }

  /** Sheds load if the budget calls for it. Any holder of this loop may be shed within the call. */
  public void enforce() {
    if (budget.isAbove(Pressure.HIGH)) {
      shedder.run(this, loop);
      if (budget.isAbove(Pressure.CRITICAL)) {
        budget.ledgers.forEach(LoopLedger::alert);
      }
    }
  }

  /** Has every holder check its timeouts. */
  public void sweep() {
    long now = loop.nanoTime();
    for (Charge charge : charges()) {
      if (!charge.isClosed()) {
        charge.holder.checkTimeouts(now);
      }
    }
    publish();
    enforce();
  }

  public List<MemoryHolder> holders() {
    return charges().stream().map(charge -> charge.holder).toList();
  }

  /** A copy, with the newest first. */
  List<Charge> charges() {
    List<Charge> all = new ArrayList<>();
    for (Charge at = newest; at != null; at = at.older == newest ? null : at.older) {
      all.add(at);
    }
    return all;
  }

  boolean holdsMoreThanItsShare(Pressure level) {
    return budget.weigh(bytes, sockets) > budget.bytesAt(level) / budget.ledgers.size();
  }

  void add(long change) {
    bytes += change;
    if (Math.abs(bytes - published) > publishAt) {
      publish();
    }
  }

  void remove(Charge charge, int ownSockets) {
    if (newest == charge) {
      newest = charge.older == charge ? null : charge.older;
    }
    charge.older.newer = charge.newer;
    charge.newer.older = charge.older;
    // Whatever still refers to this entry must not keep its neighbours alive.
    charge.older = charge;
    charge.newer = charge;
    addSockets(-ownSockets);
  }

  private void addSockets(int change) {
    if (change != 0) {
      sockets += change;
      budget.addSockets(change);
    }
  }

  private void publish() {
    budget.addBytes(bytes - published);
    published = bytes;
  }

  /** Any thread may call this. */
  private void alert() {
    if (alerted.compareAndSet(false, true)) {
      loop.execute(
          () -> {
            alerted.set(false);
            shedder.run(this, loop);
          });
    }
  }
}
