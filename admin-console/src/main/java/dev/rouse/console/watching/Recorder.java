package dev.rouse.console.watching;

import dev.rouse.catalog.Catalog;
import dev.rouse.console.activity.Activity;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.Threads;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import dev.rouse.status.FleetStatus;
import dev.rouse.status.RouteStatus;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Reads the fleet each second, for the charts and for the stream of state changes. */
@Singleton
final class Recorder implements Part {
  private static final Logger LOG = Logger.getLogger(Recorder.class.getName());
  private static final Duration FINEST_STEP = Duration.ofSeconds(5);

  /**
   * Each further 300 routes lengthen the step by 5 s. With 720 steps in the hour, that bounds all
   * histories at 216,000 samples, or about 25 MiB if every route is busy.
   */
  private static final int ROUTES_PER_STEP = 300;

  private final FleetStatus fleet;
  private final Catalog catalog;
  private final Activity activity;
  private final Clock clock;
  private final Instant since;
  private final Map<ObjectKey, History> histories = new ConcurrentHashMap<>();
  private final ScheduledExecutorService timer = Threads.timer("console-recorder");

  /** Read and written by the timer alone. */
  private Map<ObjectKey, String> states = Map.of();

  @Inject
  Recorder(FleetStatus fleet, Catalog catalog, Activity activity, Clock clock) {
    this.fleet = fleet;
    this.catalog = catalog;
    this.activity = activity;
    this.clock = clock;
    this.since = clock.instant();
  }

  @Override
  public Stage stage() {
    return Stage.DOORS;
  }

  @Override
  public boolean enabled(Settings settings) {
    return settings.hasRole(Role.CONSOLE);
  }

  @Override
  public void start() {
    var unused = timer.scheduleAtFixedRate(this::tick, 0, 1, TimeUnit.SECONDS);
  }

  @Override
  public void stop() {
    timer.shutdownNow();
  }

  Instant since() {
    return since;
  }

  Optional<History> history(ObjectKey route) {
    return Optional.ofNullable(histories.get(route));
  }

  private void tick() {
    try {
      read();
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "The console's charts missed a reading", e);
    }
  }

  private void read() {
    Instant now = clock.instant();
    List<RouteStatus> all = fleet.all();
    // A little short of the step, as a tick may come a moment early.
    Duration step = FINEST_STEP.multipliedBy(1L + all.size() / ROUTES_PER_STEP).minusMillis(500);
    Map<ObjectKey, String> next = new HashMap<>();
    for (RouteStatus status : all) {
      ObjectKey key = status.route().key();
      histories.computeIfAbsent(key, added -> new History(now)).see(status, now, step);
      String state = RouteSummary.word(status.state());
      next.put(key, state);
      if (!states.getOrDefault(key, state).equals(state)) {
        catalog
            .snapshot()
            .route(key)
            .ifPresent(entry -> activity.stateChanged(entry.source().id(), state));
      }
    }
    histories.keySet().retainAll(next.keySet());
    states = next;
  }
}
