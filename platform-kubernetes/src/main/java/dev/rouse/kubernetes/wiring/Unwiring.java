package dev.rouse.kubernetes.wiring;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Takes back everything that autowiring has written. */
public final class Unwiring {
  private static final Duration STEP = Duration.ofMillis(250);

  /** Longer than the leader waits for workloads to wake, and then for ingress controllers. */
  private static final Duration LEADERS_TIME = NamespaceWiring.WAKE_TIME.plusSeconds(15);

  private static final Duration OWN_TIME = Duration.ofSeconds(60);

  private Unwiring() {}

  /**
   * Returns what could not be taken back in time.
   *
   * @param leaderFirst whether to let the leader try, which can also wake the workloads
   */
  public static List<String> run(Wiring cluster, boolean leaderFirst)
      throws IOException, InterruptedException {
    Surroundings world = cluster.open();
    Clock clock = world.clock();
    Map<String, NamespaceWiring> namespaces = new ConcurrentHashMap<>();
    world
        .watches()
        .start(
            (namespace, ours) -> {
              if (ours) {
                namespaces.computeIfAbsent(namespace, name -> new NamespaceWiring(name, world));
              }
            });
    Instant ownTurn = clock.instant().plus(leaderFirst ? LEADERS_TIME : Duration.ZERO);
    List<String> traces = List.of("everything, as the objects could not be listed");
    while (!traces.isEmpty() && clock.instant().isBefore(ownTurn.plus(OWN_TIME))) {
      Thread.sleep(STEP.toMillis());
      if (world.watches().isLoaded()) {
        for (NamespaceWiring wiring : namespaces.values()) {
          wiring.pass(Wishes.NONE, clock.instant().isAfter(ownTurn), findings -> {});
        }
        traces = namespaces.values().stream().flatMap(wiring -> wiring.traces().stream()).toList();
      }
    }
    return traces;
  }
}
