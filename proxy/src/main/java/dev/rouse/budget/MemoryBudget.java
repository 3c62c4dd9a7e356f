package dev.rouse.budget;

import static java.util.Objects.requireNonNull;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.rouse.admission.LiveRoute;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import java.lang.management.ManagementFactory;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The memory that traffic may use, and how much of it is in use. File descriptors run out too, so
 * the use is that of the bytes or that of the sockets, whichever is the greater share of its limit.
 * Safe for any thread.
 */
public final class MemoryBudget {
  private static final long MIB = 1 << 20;

  /** The heap that routes, classes' data and the server need without any traffic. */
  private static final long HEAP_AT_REST = 32 * MIB;

  private static final long SMALLEST_DEFAULT = 8 * MIB;

  /** For files, the admin port and the cluster, beyond those that are open at the start. */
  private static final long SPARE_DESCRIPTORS = 192;

  /** How full the budget is, each level with what begins there. */
  public enum Pressure {
    /** Nothing is read ahead, and HTTP/2 windows stay small. */
    MODERATE(16),
    /** Idle connections are closed. This is where that stops again. */
    RAISED(26),
    /** The routes that hold most are refused. */
    HIGH(28),
    /** A replica that has some connections gets no more. */
    VERY_HIGH(29),
    /** Waiting requests and connections are cut, and new connections wait to be accepted. */
    CRITICAL(30),
    /** Everything new is refused. */
    EXHAUSTED(32);

    private final int thirtySeconds;

    Pressure(int thirtySeconds) {
      this.thirtySeconds = thirtySeconds;
    }
  }

  /** What was given up to stay within the budget. */
  public enum Shed {
    /** A new request or connection. */
    REFUSED,
    /** An idle connection. */
    IDLE,
    /** A request or connection that was waiting for its peer or for a replica. */
    CUT
  }

  final List<LoopLedger> ledgers = new CopyOnWriteArrayList<>();
  private final long limit;
  private final long bytesPerSocket;
  private final long guaranteedConnections;
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicLong sockets = new AtomicLong();
  private final Map<Shed, LongAdder> shed = new EnumMap<>(Shed.class);
  private volatile @Nullable LiveRoute heaviest;

  public MemoryBudget(long limit, long maxSockets) {
    this.limit = limit;
    this.bytesPerSocket = limit / maxSockets;
    this.guaranteedConnections =
        Math.max(2, Math.min(32, Math.min(limit / MIB / 4, maxSockets / 256)));
    for (Shed kind : Shed.values()) {
      shed.put(kind, new LongAdder());
    }
  }

  /** The budget of this process: from its heap, its container and its limit on open files. */
  public static MemoryBudget of(Settings settings) {
    long heap = Runtime.getRuntime().maxMemory();
    Object system = ManagementFactory.getOperatingSystemMXBean();
    long total =
        system instanceof OperatingSystemMXBean known ? known.getTotalMemorySize() : Long.MAX_VALUE;
    long sockets = Integer.MAX_VALUE;
    if (system instanceof UnixOperatingSystemMXBean unix) {
      long most = unix.getMaxFileDescriptorCount();
      sockets = most - Math.min(unix.getOpenFileDescriptorCount() + SPARE_DESCRIPTORS, most / 2);
    }
    return new MemoryBudget(
        settings.get(ProxySettings.MEMORY_BUDGET).orElseGet(() -> limitFor(heap, total)), sockets);
  }

  /**
   * All of the budget may be spent on the heap, or all of it beside the heap, so it must fit both:
   * a heap of 256 MiB in a container of 640 MiB gives 149 MiB.
   */
  static long limitFor(long heap, long total) {
    long onHeap = (heap - HEAP_AT_REST) / 3 * 2;
    // A heap that may take the whole container still leaves room, as long as it is not all used.
    long besideHeap = Math.max((total - heap) / 2, total / 8);
    return Math.max(SMALLEST_DEFAULT, Math.min(onHeap, besideHeap));
  }

  public long limit() {
    return limit;
  }

  /** In bytes, with the sockets' share of their limit in place of the bytes' if it is greater. */
  public long used() {
    return weigh(bytes.get(), sockets.get());
  }

  public long sockets() {
    return sockets.get();
  }

  public long count(Shed kind) {
    return requireNonNull(shed.get(kind)).sum();
  }

  public boolean isAbove(Pressure level) {
    return used() > bytesAt(level);
  }

  /** Whether a replica that has that many connections from one loop may get another. */
  public boolean admitsDial(int connections) {
    return connections < guaranteedConnections || !isAbove(Pressure.VERY_HIGH);
  }

  /** Whether a new connection from a client may stay open. A refusal is counted. */
  public boolean admitsConnection() {
    return admit(!isAbove(Pressure.EXHAUSTED));
  }

  /** Whether the route may take one more request. A refusal is counted. */
  public boolean admits(LiveRoute route) {
    return admit(!isAbove(holdsMost(route) ? Pressure.HIGH : Pressure.EXHAUSTED));
  }

  /** Whether the route is among the first to be refused. */
  public boolean holdsMost(LiveRoute route) {
    long held = route.chargedBytes();
    if (held <= limit / 16) {
      return false;
    }
    LiveRoute rival = heaviest;
    long most = rival == null ? 0 : rival.chargedBytes();
    if (held > most) {
      heaviest = route;
    }
    // Half is enough, or two routes that flood together would take turns to grow.
    return 2 * held >= most;
  }

  long bytesAt(Pressure level) {
    return limit / 32 * level.thirtySeconds;
  }

  long weigh(long someBytes, long someSockets) {
    return Math.max(someBytes, someSockets * bytesPerSocket);
  }

  void addBytes(long change) {
    bytes.addAndGet(change);
  }

  /** Also for sockets that have no {@link Charge} yet: those being dialled, or handed to a loop. */
  public void addSockets(int change) {
    sockets.addAndGet(change);
  }

  public void note(Shed kind) {
    requireNonNull(shed.get(kind)).increment();
  }

  private boolean admit(boolean admitted) {
    if (!admitted) {
      note(Shed.REFUSED);
    }
    return admitted;
  }
}
