package dev.rouse.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.rouse.lifecycle.Part.Stage;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class LifecycleTest {
  private final List<String> steps = new CopyOnWriteArrayList<>();
  private final Recorded platform = new Recorded(Stage.PLATFORM);
  private final Recorded doors = new Recorded(Stage.DOORS);

  @Test
  void startsInOrderThenDrainsAndStopsInReverseOnce() {
    Lifecycle lifecycle = lifecycle(Map.of(), doors, platform);
    lifecycle.start();
    lifecycle.shutDown();
    lifecycle.shutDown();

    assertThat(String.join(", ", steps))
        .isEqualTo(
            "start PLATFORM, start DOORS, drain DOORS, drain PLATFORM, stop DOORS, stop PLATFORM");
  }

  @Test
  void isReadyOnlyWhileRunningAndNoPartObjects() {
    Lifecycle lifecycle = lifecycle(Map.of(), platform);
    assertThat(lifecycle.notReady()).containsExactly("starting");

    platform.objection = Optional.of("routes are not loaded");
    lifecycle.start();
    assertThat(lifecycle.notReady()).containsExactly("routes are not loaded");

    platform.objection = Optional.empty();
    assertThat(lifecycle.notReady()).isEmpty();
  }

  @Test
  void isLiveUnlessARunningPartIsStuck() {
    Part stuck =
        new Recorded(Stage.DOORS) {
          @Override
          public Optional<String> notLive() {
            return Optional.of("a loop is stuck");
          }
        };
    Lifecycle lifecycle = lifecycle(Map.of(), stuck, platform);
    assertThat(lifecycle.notLive()).isEmpty();

    lifecycle.start();
    assertThat(lifecycle.notLive()).containsExactly("a loop is stuck");

    lifecycle.shutDown();
    assertThat(lifecycle.notLive()).isEmpty();
  }

  @Test
  void failsReadinessButKeepsThePlatformWhileTheDoorsDrain() {
    doors.drained = new CompletableFuture<>();
    Lifecycle lifecycle = lifecycle(Map.of("KEDA_HTTP_DRAIN_TIMEOUT", "0s"), doors, platform);
    lifecycle.start();

    CompletableFuture<Void> shutdown = CompletableFuture.runAsync(lifecycle::shutDown);
    await().until(() -> steps.contains("drain DOORS"));
    assertThat(lifecycle.notReady()).containsExactly("shutting down");
    assertThat(steps).endsWith("drain DOORS");

    doors.drained.complete(null);
    shutdown.join();
    assertThat(steps).endsWith("stop PLATFORM");
  }

  @Test
  void cutsWhatOutlastsTheDrainTimeout() {
    doors.drained = new CompletableFuture<>();
    Lifecycle lifecycle = lifecycle(Map.of("KEDA_HTTP_DRAIN_TIMEOUT", "1ns"), doors, platform);
    lifecycle.start();
    lifecycle.shutDown();

    assertThat(steps).endsWith("drain DOORS", "stop DOORS", "stop PLATFORM");
  }

  @Test
  void aFailedStartStopsWhatHadStarted() {
    Part broken =
        new Recorded(Stage.SCALING) {
          @Override
          public void start() throws IOException {
            throw new IOException("port 9091 is in use");
          }
        };

    assertThatThrownBy(lifecycle(Map.of(), doors, broken, platform)::start)
        .isInstanceOf(StartException.class)
        .hasMessage("port 9091 is in use");
    assertThat(steps).containsExactly("start PLATFORM", "stop SCALING", "stop PLATFORM");
  }

  @Test
  void aFailedStopDoesNotKeepTheOthersRunning() {
    Part broken =
        new Recorded(Stage.DOORS) {
          @Override
          public void stop() {
            throw new IllegalStateException("stuck");
          }
        };
    Lifecycle lifecycle = lifecycle(Map.of(), broken, platform);
    lifecycle.start();
    lifecycle.shutDown();

    assertThat(steps).endsWith("stop PLATFORM");
  }

  @Test
  void leavesOutPartsOfOtherRoles() {
    Part control =
        new Recorded(Stage.SCALING) {
          @Override
          public boolean enabled(Settings settings) {
            return settings.hasRole(Role.CONTROL);
          }
        };
    lifecycle(Map.of("ROUSE_ROLES", "proxy"), control, doors).start();

    assertThat(steps).containsExactly("start DOORS");
  }

  private static Lifecycle lifecycle(Map<String, String> settings, Part... parts) {
    return new Lifecycle(Settings.of(settings), () -> List.of(parts));
  }

  private class Recorded implements Part {
    private final Stage stage;
    CompletableFuture<?> drained = CompletableFuture.completedFuture(null);
    Optional<String> objection = Optional.empty();

    Recorded(Stage stage) {
      this.stage = stage;
    }

    @Override
    public Stage stage() {
      return stage;
    }

    @Override
    public void start() throws IOException {
      steps.add("start " + stage);
    }

    @Override
    public Optional<String> notReady() {
      return objection;
    }

    @Override
    public CompletableFuture<?> drain() {
      steps.add("drain " + stage);
      return drained;
    }

    @Override
    public void stop() {
      steps.add("stop " + stage);
    }
  }
}
