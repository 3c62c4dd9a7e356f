package dev.rouse.admission;

import dev.rouse.routing.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How many requests ended with each method and status, and how long they took. */
public final class Outcomes {
  /** The upper bounds of the add-on's duration buckets. */
  public static final List<Duration> BUCKETS =
      IntStream.of(5, 10, 25, 50, 75, 100, 250, 500, 750, 1000, 2500, 5000, 7500, 10_000)
          .mapToObj(Duration::ofMillis)
          .toList();

  private static final long[] BOUNDS = BUCKETS.stream().mapToLong(Duration::toNanos).toArray();

  /** After the buckets come one for longer requests, then the sum of all, in microseconds. */
  private static final int SUM = BOUNDS.length + 1;

  private final Map<Labels, AtomicLongArray> cells = new ConcurrentHashMap<>(2);

  /** The cell of GET and 200, which most requests then reach without a lookup. */
  private volatile @Nullable AtomicLongArray usual;

  Outcomes() {}

  void add(String method, int status, long nanos) {
    AtomicLongArray cell = status == 200 && method.equals("GET") ? usual() : cell(method, status);
    int bucket = 0;
    while (bucket < BOUNDS.length && nanos > BOUNDS[bucket]) {
      bucket++;
    }
    cell.incrementAndGet(bucket);
    cell.addAndGet(SUM, nanos / 1000);
  }

  /** How many requests have ended. Cheaper than {@link #read}. */
  public long count() {
    long count = 0;
    for (AtomicLongArray cell : cells.values()) {
      for (int bucket = 0; bucket < SUM; bucket++) {
        count += cell.get(bucket);
      }
    }
    return count;
  }

  /** A reading of every series that has had a request. */
  public List<Series> read() {
    return cells.entrySet().stream().map(entry -> read(entry.getKey(), entry.getValue())).toList();
  }

  private AtomicLongArray usual() {
    AtomicLongArray cell = usual;
    if (cell == null) {
      cell = cell("GET", 200);
      usual = cell;
    }
    return cell;
  }

  private AtomicLongArray cell(String method, int status) {
    Labels labels =
        new Labels(Request.STANDARD_METHODS.contains(method) ? method : "_OTHER", status);
    AtomicLongArray cell = cells.get(labels);
    return cell != null
        ? cell
        : cells.computeIfAbsent(labels, absent -> new AtomicLongArray(SUM + 1));
  }

  private static Series read(Labels labels, AtomicLongArray cell) {
    List<Long> atMost = new ArrayList<>(BOUNDS.length);
    long count = 0;
    for (int bucket = 0; bucket < BOUNDS.length; bucket++) {
      count += cell.get(bucket);
      atMost.add(count);
    }
    count += cell.get(BOUNDS.length);
    return new Series(
        labels.method(), labels.status(), count, cell.get(SUM) / 1e6, List.copyOf(atMost));
  }

  /**
   * The requests of one method and status.
   *
   * @param atMost for each of the {@link #BUCKETS}, the requests that took no longer
   */
  public record Series(
      String method, int status, long count, double totalSeconds, List<Long> atMost) {}

  private record Labels(String method, int status) {}
}
