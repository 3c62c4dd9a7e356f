package dev.rouse.wire;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Logger;

/**
 * Bounds the bytes that wait in memory for a slow or absent reader, over all loops together. A loop
 * keeps its own accounts and sheds only its own; the total alone is shared.
 */
public final class Backlog {
  private static final Logger LOG = Logger.getLogger(Backlog.class.getName());

  /** What the loops share. */
  static final class Pool {
    private final long limit;
    private final AtomicLong bytes = new AtomicLong();
    private final List<Backlog> members = new CopyOnWriteArrayList<>();

    Pool(long limit) {
      this.limit = limit;
    }
  }

  private final Pool pool;
  private final Executor loop;
  private final Set<Account> owing = new HashSet<>();
  private final AtomicBoolean alarmed = new AtomicBoolean();
  private long bytes;

  Backlog(Pool pool, Executor loop) {
    this.pool = pool;
    this.loop = loop;
    pool.members.add(this);
  }

  /** Opens an account for something that keeps bytes, and that the task makes let go of them. */
  public Account open(Runnable shed) {
    return new Account(shed);
  }

  /** Whether half of the limit is used, so that buffers should be small from now on. */
  public boolean isTight() {
    return pool.bytes.get() > pool.limit / 2;
  }

  /** Sheds accounts if the limit is passed. Any of them may be shed within this call. */
  public void enforce() {
    if (pool.bytes.get() > pool.limit) {
      shed();
      if (pool.bytes.get() > pool.limit) {
        pool.members.forEach(Backlog::alarm);
      }
    }
  }

  private void alarm() {
    if (alarmed.compareAndSet(false, true)) {
      loop.execute(
          () -> {
            alarmed.set(false);
            shed();
          });
    }
  }

  /** Those go first whose bytes times their wait is greatest: neither the small nor the moving. */
  private void shed() {
    if (!isInExcess()) {
      return;
    }
    long now = System.nanoTime();
    List<Account> accounts = new ArrayList<>(owing);
    accounts.sort(
        Comparator.comparingDouble(account -> (double) account.kept * (account.movedNanos - now)));
    int count = 0;
    for (; count < accounts.size() && isInExcess(); count++) {
      accounts.get(count).close();
      accounts.get(count).shed.run();
    }
    LOG.warning(
        "Cut %d stalled HTTP/2 streams or connections, since their buffers passed %d MiB in all."
                .formatted(count, pool.limit >> 20)
            + " A larger heap raises that limit.");
  }

  /** An eighth is freed at a time, and none of it by a loop that is within its share. */
  private boolean isInExcess() {
    long target = pool.limit / 8 * 7;
    return pool.bytes.get() > target && bytes > target / pool.members.size();
  }

  /** The bytes of one stream or connection. */
  public final class Account {
    private final Runnable shed;
    private long kept;
    private long movedNanos;
    private boolean closed;

    private Account(Runnable shed) {
      this.shed = shed;
    }

    /** States how many bytes are kept now. */
    public void keep(long now) {
      if (closed || now == kept) {
        return;
      }
      if (now < kept || kept == 0) {
        movedNanos = System.nanoTime();
      }
      if (kept == 0) {
        owing.add(this);
      } else if (now == 0) {
        owing.remove(this);
      }
      bytes += now - kept;
      pool.bytes.addAndGet(now - kept);
      kept = now;
    }

    /** Nothing is kept from now on. */
    public void close() {
      keep(0);
      closed = true;
    }
  }
}
