package dev.rouse.autoscaling;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rouse.manifest.Field;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.platform.Workload;
import dev.rouse.route.ObjectKey;
import dev.rouse.testing.FakeClock;
import dev.rouse.testing.TestRoute;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The expected counts in cases.json are model-computed, and agree with Kubernetes 1.37. */
class HpaTest {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  @TestFactory
  Stream<DynamicTest> followsTheKubernetesController() throws IOException {
    JsonNode cases = new ObjectMapper().readTree(getClass().getResourceAsStream("cases.json"));
    assertThat(cases).isNotEmpty();
    return StreamSupport.stream(cases.spliterator(), false)
        .map(one -> DynamicTest.dynamicTest(one.get("name").asText(), () -> replay(one)));
  }

  private static void replay(JsonNode one) {
    Field root = Field.of(Manifest.of(Kind.SCALED_OBJECT, one, Origin.CLUSTER));
    Behavior behavior = BehaviorReader.read(root.get("behavior"));
    assertThat(root.problems()).isEmpty();
    Run run = new Run(one.get("min").asInt(), one.get("max").asInt(), behavior);
    run.size = one.get("start").asInt();
    for (JsonNode step : one.get("steps")) {
      run.pass(
          step.get("t").asInt(),
          step.get("metric").decimalValue(),
          one.get("target").decimalValue());
      assertThat(run.size).as("at %s s", step.get("t")).isEqualTo(step.get("expect").asInt());
    }
  }

  @Property(seed = "3")
  void staysInRangeAndWithinTheDefaultPolicies(
      @ForAll @IntRange(min = 1, max = 10) int min,
      @ForAll @IntRange(min = 10, max = 500) int max,
      @ForAll @Size(max = 80) List<@IntRange(max = 10_000) Integer> loads) {
    Run run = new Run(min, max, Behavior.DEFAULT);
    run.size = min;
    List<Integer> sizes = new ArrayList<>(List.of(min));
    for (int load : loads) {
      run.pass(sizes.size() * 5, BigDecimal.valueOf(load), BigDecimal.TEN);
      int periodAgo = sizes.get(Math.max(0, sizes.size() - 3));
      assertThat(run.size).isBetween(min, Math.min(max, Math.max(periodAgo + 4, periodAgo * 2)));
      sizes.add(run.size);
    }
  }

  @Property(seed = "5")
  void aSteadyLoadSettlesWhereItIsCarried(
      @ForAll @IntRange(min = 1, max = 1000) int start,
      @ForAll @IntRange(min = 10, max = 10_000) int load) {
    Run run = new Run(1, 1000, Behavior.DEFAULT);
    run.size = start;
    for (int second = 0; second < 600; second += 15) {
      run.pass(second, BigDecimal.valueOf(load), BigDecimal.TEN);
    }
    boolean tolerated = load >= 9 * run.size && load <= 11 * run.size;
    assertThat(tolerated || run.size == (load + 9) / 10).as("%d replicas", run.size).isTrue();
  }

  /** A workload that is always active, through the planner that the server uses. */
  private static final class Run {
    private final Planner planner = new Planner(new Conditions(new FakeClock()), START, START);
    private final ScalingPolicy policy;
    int size;

    Run(int min, int max, Behavior behavior) {
      ObjectKey key = TestRoute.key("shop");
      policy =
          new ScalingPolicy(
              new Manifest.Id(Kind.SCALED_OBJECT, key),
              START,
              new Workload(key, "apps/v1", "Deployment"),
              min,
              max,
              null,
              Duration.ZERO,
              Duration.ZERO,
              behavior,
              new ScalingPolicy.Pause(false, null, false, false, false),
              List.of(),
              null);
    }

    void pass(int second, BigDecimal metric, BigDecimal target) {
      Instant now = START.plusSeconds(second);
      Proposal proposal = Proposal.ofTotal("load", metric, target, size, policy.behavior());
      Evidence evidence = new Evidence("busy", now, now, List.of(proposal), List.of());
      Planner.Plan plan = planner.plan(policy, size, evidence, now);
      if (plan.replicas() != size) {
        planner.applied(plan, size, now);
        size = plan.replicas();
      }
    }
  }
}
