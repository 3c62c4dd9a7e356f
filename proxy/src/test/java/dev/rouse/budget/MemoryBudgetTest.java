package dev.rouse.budget;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.budget.MemoryBudget.Shed;
import dev.rouse.budget.MemoryHolder.Activity;
import dev.rouse.endpoints.Services;
import dev.rouse.route.Documents;
import dev.rouse.settings.Settings;
import dev.rouse.testing.FakeClock;
import dev.rouse.testing.FakeLoop;
import dev.rouse.testing.TestRoute;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private static final long MIB = 1 << 20;
  private static final long UNIT = MIB / 32;
  private final FakeClock clock = new FakeClock();
  private final FakeLoop loop = new FakeLoop(clock);
  private final MemoryBudget budget = new MemoryBudget(MIB, 1024);
  private final LoopLedger ledger = new LoopLedger(budget, loop);
  private final LiveRoutes routes =
      new LiveRoutes(new Services(true), Settings.of(Map.of()), clock);

  @Test
  void theChartsMemoryGives149Mebibytes() {
    assertThat(MemoryBudget.limitFor(256 * MIB, 640 * MIB) / MIB).isEqualTo(149);
  }

  @Property(seed = "1")
  void theLimitFitsBothTheHeapAndTheContainer(
      @ForAll @LongRange(min = 64, max = 1 << 20) long heap,
      @ForAll @LongRange(max = 1 << 20) long rest) {
    long limit = MemoryBudget.limitFor(heap * MIB, (heap + rest) * MIB);
    assertThat(limit)
        .isPositive()
        .isLessThan(heap * MIB * 2 / 3)
        .isLessThanOrEqualTo((heap + rest) * MIB / 2);
  }

  @Property(seed = "1")
  void theUseIsTheSumOfTheOpenCharges(
      @ForAll @Size(max = 30) List<@IntRange(max = 20_000) Integer> sizes, @ForAll Random random) {
    List<Holder> holders =
        sizes.stream().map(size -> new Holder("a", Activity.ACTIVE, size)).toList();
    long sum = 0;
    for (int i = 0; i < sizes.size(); i++) {
      if (random.nextBoolean()) {
        holders.get(i).charge.close();
        holders.get(i).charge.set(1);
      } else {
        sum += sizes.get(i);
      }
    }
    ledger.sweep();
    assertThat(budget.used()).isEqualTo(sum);
    holders.forEach(Holder::shed);
    assertThat(ledger.holders()).isEmpty();
  }

  @Test
  void refusesTheRouteThatHoldsMostBeforeAnyOther() {
    routes.replace(
        List.of(TestRoute.route("heavy").build(), TestRoute.route("light").build()),
        Documents.NONE);
    LiveRoute heavy = route("heavy");
    LiveRoute light = route("light");
    new Holder("a", Activity.ACTIVE, 4 * UNIT).charge.assign(light);
    Charge flood = new Holder("a", Activity.ACTIVE, 23 * UNIT).charge;
    flood.assign(heavy);
    assertThat(List.of(budget.admits(heavy), budget.admits(light))).containsOnly(true);

    flood.set(25 * UNIT);
    assertThat(List.of(budget.admits(heavy), budget.admits(light))).containsExactly(false, true);

    flood.set(29 * UNIT);
    assertThat(List.of(budget.admits(light), budget.admitsConnection())).containsOnly(false);
    assertThat(budget.count(Shed.REFUSED)).isEqualTo(3);
    flood.close();
    assertThat(heavy.chargedBytes()).isZero();
  }

  @Test
  void closesTheLongestIdleFirstAndOnlyAsManyAsItMust() {
    List<Holder> idle = new ArrayList<>();
    for (int i = 0; i < 29; i++) {
      idle.add(new Holder("a", Activity.IDLE, UNIT));
      loop.advance(Duration.ofSeconds(1));
    }
    ledger.enforce();

    assertThat(idle).filteredOn(Holder::isShed).isEqualTo(idle.subList(0, 3));
  }

  @Test
  void cutsOnlyWhatWaitsAndOnlyFromTheClientThatHoldsMost() {
    Holder bystander = new Holder("calm", Activity.WAITING, 2 * UNIT);
    Holder working = new Holder("flood", Activity.ACTIVE, 9 * UNIT);
    List<Holder> flood = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      flood.add(new Holder("flood", Activity.WAITING, UNIT));
      loop.advance(Duration.ofSeconds(1));
    }
    ledger.enforce();

    assertThat(List.of(bystander, working)).noneMatch(Holder::isShed);
    assertThat(flood).filteredOn(Holder::isShed).isEqualTo(flood.subList(0, 3));
    assertThat(budget.count(Shed.CUT)).isEqualTo(3);
  }

  @Test
  void sparesAConnectionThatWasJustAcceptedOrUsed() {
    List<Holder> fresh =
        List.of(
            new Holder("a", Activity.EXPECTING, 16 * UNIT),
            new Holder("a", Activity.IDLE, 15 * UNIT));
    loop.advance(Duration.ofMillis(200));
    ledger.enforce();
    assertThat(fresh).noneMatch(Holder::isShed);

    loop.advance(Duration.ofMillis(300));
    ledger.enforce();
    assertThat(fresh).filteredOn(Holder::isShed).containsExactly(fresh.get(1));
  }

  @Test
  void socketsCountAsTheirShareOfTheLimit() {
    ledger.open(new Holder("a", Activity.ACTIVE, 0), "a", 512);
    assertThat(budget.used()).isEqualTo(MIB / 2);
  }

  private LiveRoute route(String name) {
    return routes.all().stream()
        .filter(live -> live.route().key().equals(TestRoute.key(name)))
        .findFirst()
        .orElseThrow();
  }

  private final class Holder implements MemoryHolder {
    private final Charge charge;
    private final Activity activity;
    private final long bytes;
    private final long since = loop.nanoTime();

    Holder(String client, Activity activity, long bytes) {
      this.charge = ledger.open(this, client, 0);
      this.activity = activity;
      this.bytes = bytes;
      charge.set(bytes);
    }

    boolean isShed() {
      return charge.isClosed();
    }

    @Override
    public Activity activity() {
      return activity;
    }

    @Override
    public long progressNanos() {
      return since;
    }

    @Override
    public long stuckBytes() {
      return bytes;
    }

    @Override
    public void shed() {
      charge.close();
    }

    @Override
    public void checkTimeouts(long nowNanos) {}
  }
}
