package dev.rouse.console.watching;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rouse.admission.Outcomes;
import dev.rouse.autoscaling.Scaling;
import dev.rouse.demand.Coverage;
import dev.rouse.demand.Demand;
import dev.rouse.demand.Totals;
import dev.rouse.platform.Workload;
import dev.rouse.route.Route;
import dev.rouse.status.RouteStatus;
import dev.rouse.testing.FakeClock;
import dev.rouse.testing.TestRoute;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final Duration STEP = Duration.ofSeconds(5);

  private final FakeClock clock = new FakeClock();
  private final History history = new History(clock.instant());

  @Test
  void aDayAsleepKeepsTwoSamplesAndSavesItsHours() {
    for (int i = 0; i < 24 * 720; i++) {
      history.see(status(0, 0, Totals.NONE), clock.advance(STEP), STEP);
    }

    assertThat(history.samples()).hasSize(2);
    assertThat(history.sleptHours()).isCloseTo(24, within(1e-9));
  }

  @Test
  void aBusyRouteKeepsAnHourAndCountsTheErrorsOfFiveMinutes() {
    for (int i = 1; i <= 2000; i++) {
      history.see(status(1, 0, totals(502, i)), clock.advance(STEP), STEP);
    }

    assertThat(history.samples()).hasSize(721).allMatch(sample -> sample.status5xx() == 1);
    assertThat(history.recentErrors()).isEqualTo(60);
    assertThat(history.sleptHours()).isZero();
  }

  @Test
  void aStepKeepsItsPeak() {
    history.see(status(1, 9, Totals.NONE), clock.advance(Duration.ofSeconds(1)), STEP);
    history.see(status(1, 2, Totals.NONE), clock.advance(STEP), STEP);

    assertThat(history.samples())
        .singleElement()
        .returns(9, Sample::inFlight)
        .returns(null, Sample::p50);
  }

  @Test
  void aQuantileLiesWithinItsBucket() {
    assertThat(History.quantile(totals(200, 10), 0.5)).isEqualTo(17.5f);
  }

  /** Requests that all took between 10 and 25 ms. */
  private static Totals totals(int status, long count) {
    List<Long> atMost =
        IntStream.range(0, Outcomes.BUCKETS.size()).mapToObj(i -> i < 2 ? 0 : count).toList();
    return new Totals(Map.of(status, count), atMost);
  }

  private static RouteStatus status(int replicas, long inFlight, Totals totals) {
    Route route = TestRoute.route("shop").build();
    return new RouteStatus(
        route,
        replicas == 0 ? RouteStatus.State.ASLEEP : RouteStatus.State.AWAKE,
        new Demand(inFlight, 0, 0, false, Instant.EPOCH, Coverage.COMPLETE),
        totals,
        replicas,
        new Scaling(
            new Workload(route.key(), "apps/v1", "Deployment"),
            0,
            1,
            replicas,
            "Rouse",
            List.of()));
  }
}
