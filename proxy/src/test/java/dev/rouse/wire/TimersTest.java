package dev.rouse.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.admission.EventLoop.Timer;
import java.security.Key;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.xnio.XnioExecutor;

class TimersTest {
  private static final long MILLI = 1_000_000;

  private final Map<Runnable, Long> alarms = new LinkedHashMap<>();
  private long now = Long.MAX_VALUE - 20 * MILLI;
  private final Timers timers = new Timers(new Alarms(), () -> now);

  /** The clock starts just before it overflows, as {@code nanoTime} may. */
  @Property(seed = "1")
  void eachRunsOnceWhenDueUnlessCancelled(
      @ForAll @Size(max = 150) List<@IntRange(max = 60) Integer> delays) {
    Map<Integer, Long> lateness = new HashMap<>();
    for (int i = 0; i < delays.size(); i++) {
      int id = i;
      long due = now + delays.get(i) * MILLI;
      Timer timer =
          timers.schedule(
              Duration.ofMillis(delays.get(i)), () -> lateness.merge(id, now - due, (a, b) -> -1L));
      if (i % 3 == 0) {
        timer.cancel();
        timer.cancel();
      }
      pass(i % 2);
    }
    pass(70);

    assertThat(lateness.keySet())
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, delays.size()).filter(i -> i % 3 != 0).boxed().toList());
    assertThat(lateness.values()).allMatch(late -> late >= 0 && late <= MILLI);
    assertThat(alarms).isEmpty();
  }

  @Test
  void requestsThatShareADelayShareOneRealTimer() {
    for (int i = 0; i < 1000; i++) {
      timers.schedule(Duration.ofMinutes(5), () -> {}).cancel();
    }
    assertThat(alarms).hasSize(1);
  }

  @Test
  void cancelledOddDelaysLeaveLittleBehind() {
    for (int i = 0; i < 1000; i++) {
      timers.schedule(Duration.ofDays(1_000_000L * i + 1), () -> {}).cancel();
    }
    assertThat(alarms).hasSizeLessThan(40);
  }

  private void pass(int millis) {
    for (int i = 0; i < millis; i++) {
      now += MILLI;
      for (Runnable alarm : List.copyOf(alarms.keySet())) {
        if (alarms.containsKey(alarm) && alarms.get(alarm) - now <= 0) {
          alarms.remove(alarm);
          alarm.run();
        }
      }
    }
  }

  private final class Alarms implements XnioExecutor {
    @Override
    public Key executeAfter(Runnable task, long time, TimeUnit unit) {
      alarms.put(task, now + unit.toNanos(time));
      return () -> alarms.remove(task) != null;
    }

    @Override
    public void execute(Runnable task) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Key executeAtInterval(Runnable task, long time, TimeUnit unit) {
      throw new UnsupportedOperationException();
    }
  }
}
