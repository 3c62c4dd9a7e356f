package dev.rouse.budget;

import dev.rouse.admission.EventLoop;
import dev.rouse.admission.LiveRoute;
import dev.rouse.budget.MemoryBudget.Pressure;
import dev.rouse.budget.MemoryBudget.Shed;
import dev.rouse.budget.MemoryHolder.Activity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Chooses what one loop gives up when the budget is nearly spent. */
final class LoadShedder {
  private static final Logger LOG = Logger.getLogger(LoadShedder.class.getName());

  /** A connection that was used more recently may have a request on its way. */
  private static final long SPARED_NANOS = Duration.ofMillis(500).toNanos();

  /** One that was used more recently will likely be used again, so it stays while it can. */
  private static final long RECENT_NANOS = Duration.ofSeconds(3).toNanos();

  /** A run visits every holder, so the next waits this long unless the need is urgent. */
  private static final long PAUSE_NANOS = Duration.ofMillis(100).toNanos();

  private static final long LOG_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

  /** What a route or a client holds on this loop, and the part of that which may be cut. */
  private static final class Owner {
    final List<Charge> candidates = new ArrayList<>();
    final Object key;
    long weight;
    int next;

    Owner(Object key) {
      this.key = key;
    }
  }

  private final MemoryBudget budget;
  private long lastRunNanos;
  private long lastLengthNanos;
  private long usedAfterLastRun;
  private @Nullable Long lastLogNanos;
  private boolean running;

  LoadShedder(MemoryBudget budget) {
    this.budget = budget;
  }

  void run(LoopLedger ledger, EventLoop clock) {
    long now = clock.nanoTime();
    long pause =
        budget.isAbove(Pressure.CRITICAL)
            ? Math.min(PAUSE_NANOS, 4 * lastLengthNanos)
            : PAUSE_NANOS;
    boolean due =
        now - lastRunNanos >= pause || budget.used() - usedAfterLastRun > budget.limit() / 64;
    if (running || !due) {
      return;
    }
    running = true;
    try {
      List<Charge> charges = ledger.charges();
      closeIdle(charges, now);
      if (budget.isAbove(Pressure.CRITICAL)) {
        log(cutFromHeaviest(ledger, owners(charges, now)), now);
      }
    } finally {
      running = false;
      lastRunNanos = clock.nanoTime();
      lastLengthNanos = lastRunNanos - now;
      usedAfterLastRun = budget.used();
    }
  }

  private void closeIdle(List<Charge> charges, long now) {
    List<Charge> idle = new ArrayList<>();
    for (Charge charge : charges) {
      MemoryHolder holder = charge.holder;
      if (holder.activity() == Activity.IDLE && now - holder.progressNanos() >= SPARED_NANOS) {
        idle.add(charge);
      }
    }
    idle.sort(Comparator.comparingLong(charge -> charge.holder.progressNanos() - now));
    for (Charge charge : idle) {
      boolean recent = now - charge.holder.progressNanos() < RECENT_NANOS;
      if (!budget.isAbove(recent ? Pressure.CRITICAL : Pressure.RAISED)) {
        break;
      }
      shed(charge);
    }
  }

  /** Takes one holder at a time from whoever holds most at that moment. Returns how many. */
  private int cutFromHeaviest(LoopLedger ledger, PriorityQueue<Owner> owners) {
    // If the heaviest has nothing that may be cut, the small ones are still not to blame.
    long innocent = owners.isEmpty() ? 0 : owners.element().weight / 16;
    int count = 0;
    while (!owners.isEmpty() && budget.isAbove(Pressure.HIGH)) {
      Owner owner = owners.remove();
      if (owner.weight < innocent && !budget.isAbove(Pressure.EXHAUSTED)) {
        break;
      }
      // The heaviest on this loop may be a bystander, while the flood is on another.
      boolean guilty =
          ledger.holdsMoreThanItsShare(Pressure.HIGH)
              || (owner.key instanceof LiveRoute route && budget.holdsMost(route));
      if (guilty && owner.next < owner.candidates.size()) {
        Charge charge = owner.candidates.get(owner.next++);
        owner.weight -= charge.weight();
        shed(charge);
        count++;
        owners.add(owner);
      }
    }
    return count;
  }

  /**
   * Each owner's candidates are in order of stuck bytes multiplied by time stuck, which spares the
   * small and the moving. Of held requests, which have no stuck bytes, the newest comes first.
   */
  private PriorityQueue<Owner> owners(List<Charge> charges, long now) {
    Map<Object, Owner> byKey = new HashMap<>();
    for (Charge charge : charges) {
      if (!charge.isClosed()) {
        Owner owner = byKey.computeIfAbsent(charge.owner(), Owner::new);
        owner.weight += charge.weight();
        if (mayCut(charge.holder, now)) {
          owner.candidates.add(charge);
        }
      }
    }
    Comparator<Charge> worstFirst =
        Comparator.comparingLong(
            charge ->
                (charge.holder.stuckBytes() >> 6) * ((charge.holder.progressNanos() - now) >> 10));
    PriorityQueue<Owner> owners = new PriorityQueue<>(Comparator.comparingLong(o -> -o.weight));
    for (Owner owner : byKey.values()) {
      owner.candidates.sort(worstFirst);
      owners.add(owner);
    }
    return owners;
  }

  private boolean mayCut(MemoryHolder holder, long now) {
    return switch (holder.activity()) {
      case WAITING -> true;
      case IDLE, EXPECTING ->
          now - holder.progressNanos() >= SPARED_NANOS || budget.isAbove(Pressure.EXHAUSTED);
      case ACTIVE -> false;
    };
  }

  private void shed(Charge charge) {
    // Shedding one holder can end another, or give it a connection to work with.
    Activity activity = charge.holder.activity();
    if (!charge.isClosed() && activity != Activity.ACTIVE) {
      budget.note(activity == Activity.IDLE ? Shed.IDLE : Shed.CUT);
      charge.holder.shed();
    }
  }

  private void log(int count, long now) {
    if (count > 0 && (lastLogNanos == null || now - lastLogNanos >= LOG_PAUSE_NANOS)) {
      lastLogNanos = now;
      LOG.warning(
          "Cut %d waiting requests or connections, since the memory budget of %d MiB is nearly"
                  .formatted(count, budget.limit() >> 20)
              + " spent. A larger heap, or more file descriptors, raises it.");
    }
  }
}
