package dev.rouse.demand;

import dev.rouse.admission.Outcomes;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How a route's requests ended.
 *
 * @param statuses the number of responses with each status
 * @param atMost for each of {@link Outcomes#BUCKETS}, the requests that took no longer
 */
public record Totals(Map<Integer, Long> statuses, List<Long> atMost) {
  public static final Totals NONE =
      new Totals(Map.of(), Collections.nCopies(Outcomes.BUCKETS.size(), 0L));

  public Totals {
    statuses = Map.copyOf(statuses);
    atMost = List.copyOf(atMost);
  }

  /** One proxy's outcomes, whatever their method. */
  public static Totals of(Outcomes outcomes) {
    Totals sum = NONE;
    for (Outcomes.Series series : outcomes.read()) {
      Map<Integer, Long> statuses = Map.of(series.status(), series.count());
      sum = sum.plus(new Totals(statuses, series.atMost()));
    }
    return sum;
  }

  public long count() {
    return statuses.values().stream().mapToLong(Long::longValue).sum();
  }

  Totals plus(Totals other) {
    return combine(other, 1);
  }

  /** What has been added since an earlier reading. */
  public Totals minus(Totals earlier) {
    return combine(earlier, -1);
  }

  private Totals combine(Totals other, int sign) {
    Map<Integer, Long> counts = new HashMap<>(statuses);
    other.statuses.forEach((status, count) -> counts.merge(status, sign * count, Long::sum));
    counts.values().removeIf(count -> count <= 0);
    List<Long> buckets =
        IntStream.range(0, Math.min(atMost.size(), other.atMost.size()))
            .mapToObj(i -> atMost.get(i) + sign * other.atMost.get(i))
            .toList();
    return new Totals(counts, buckets);
  }
}
