package dev.rouse.admission;

import static dev.rouse.testing.TestRoute.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.endpoints.Services;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Settings;
import dev.rouse.testing.FakeClock;
import dev.rouse.testing.TestRequest;
import dev.rouse.testing.TestRoute;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class WakingTest {
  private final FakeClock clock = new FakeClock();
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final List<String> heard = new ArrayList<>();
  private final List<WakeListener> listeners = new ArrayList<>(List.of(new Recorder()));
  private final Waking waking = new Waking(key("shop"), clock, listeners, tasks::add);
  private long nowNanos;

  @Test
  void listenersHearLaterAndInOrder() {
    want("/first");
    waking.end();
    want("/second");
    assertThat(heard).isEmpty();

    runTasks();

    assertThat(heard).containsExactly("wanted /first", "woke /first", "wanted /second");
  }

  @Test
  void repeatsThatNobodyHasHeardYetAreOne() {
    for (int i = 0; i < 100; i++) {
      want("/");
    }
    runTasks();
    want("/");
    runTasks();

    assertThat(heard).containsExactly("wanted /", "wanted /");
  }

  @Test
  void howeverFarListenersFallBehindTheyHearTheLatestWakesWhole() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      int wakes = 1 + random.nextInt(30);
      List<String> all = new ArrayList<>();
      for (int n = 0; n < wakes; n++) {
        for (int repeats = 1 + random.nextInt(3); repeats > 0; repeats--) {
          want("/" + n);
        }
        waking.end();
        all.addAll(List.of("wanted /" + n, "woke /" + n));
      }
      assertThat(tasks).hasSize(1);
      heard.clear();

      runTasks();

      assertThat(heard)
          .isEqualTo(all.subList(Math.max(0, all.size() - WakeNotices.MAX_NOTICES), all.size()));
    }
  }

  @Test
  void aListenerThatFailsDoesNotStopTheOthers() {
    listeners.add(
        0,
        (route, wake) -> {
          throw new IllegalStateException("on purpose");
        });

    want("/");
    runTasks();

    assertThat(heard).containsExactly("wanted /");
  }

  @Test
  void byDefaultListenersRunOnAThreadOfTheirOwn() throws Exception {
    LiveRoutes routes = new LiveRoutes(new Services(true), Settings.of(Map.of()), clock);
    routes.replace(List.of(TestRoute.route("shop").build()), Documents.NONE);
    CompletableFuture<String> thread = new CompletableFuture<>();
    routes.onWake((route, wake) -> thread.complete(Thread.currentThread().getName()));

    routes.all().get(0).waking.want(new TestRequest("GET", "shop.test", "/"), 0);

    assertThat(thread.get(1, TimeUnit.MINUTES)).startsWith("rouse-wakes-");
  }

  private void want(String path) {
    nowNanos += Duration.ofSeconds(1).toNanos();
    waking.want(new TestRequest("GET", "shop.test", path), nowNanos);
  }

  private void runTasks() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }

  private final class Recorder implements WakeListener {
    @Override
    public void wanted(ObjectKey route, Wake wake) {
      heard.add("wanted " + wake.path());
    }

    @Override
    public void woke(ObjectKey route, Wake wake, Duration took) {
      heard.add("woke " + wake.path());
    }
  }
}
