package dev.rouse.kubernetes.wiring;

import dev.rouse.kubernetes.client.Reverts;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.WiringSettings;
import dev.rouse.text.Durations;
import dev.rouse.wiring.Wire;
import dev.rouse.wiring.Wire.State;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * One namespace, from pass to pass. Every control replica surveys it, since each answers KEDA and
 * must keep the same workloads awake. Only the leader writes.
 */
final class NamespaceWiring {
  /** How long an uninstall lets the proxies hold requests for a workload that it has woken. */
  static final Duration WAKE_TIME = Duration.ofSeconds(45);

  private final String namespace;
  private final Surroundings world;
  private final Duration debounce;
  private final Timers timers = new Timers();
  private final Reverts<IngressObject.Id> reverts = new Reverts<>();
  private final Announcer announcer;
  private final Writes writes;

  /** The Services that each object should be wired for. Read on the informers' threads. */
  private volatile Map<IngressObject.Id, Set<ObjectKey>> expected = Map.of();

  private volatile boolean followsPods;

  /**
   * What a survey found.
   *
   * @param bypassed the routes whose requests Rouse should see and does not
   */
  record Findings(Map<ObjectKey, List<Wire>> wires, Set<ObjectKey> bypassed) {}

  NamespaceWiring(String namespace, Surroundings world) {
    this.namespace = namespace;
    this.world = world;
    debounce = Duration.ofSeconds(world.settings().get(WiringSettings.DEBOUNCE_SECONDS));
    announcer = new Announcer(world.events());
    writes = new Writes(world.api(), timers, announcer::complain);
  }

  /** Returns when the next pass is due, if no change brings one sooner. */
  Optional<Duration> pass(Wishes wishes, boolean writer, Consumer<Findings> listener)
      throws IOException {
    timers.begin(world.clock().instant());
    View view = world.watches().view(namespace);
    boolean down = view.proxies().ready().isEmpty() && timers.hasLasted("unready", debounce);
    Survey survey = Survey.of(view, wishes, claim -> fallback(view, down, claim), this::pause);
    expected = expectedBy(survey);
    followsPods = !survey.services().isEmpty() || !world.installation().isPresent();
    Map<Wish, List<Wire>> wires = survey.wires();
    listener.accept(findings(view, wires));
    if (writer) {
      writes.begin();
      new Pass(world, view, wishes, survey, timers, writes).run();
      announcer.announce(wishes.in(namespace), wires);
    }
    return timers.next();
  }

  /** Whether a change of an app's pods calls for a pass. */
  boolean followsPods() {
    return followsPods;
  }

  void edited(IngressObject before, IngressObject after) {
    Set<ObjectKey> services = expected.getOrDefault(after.id(), Set.of());
    if (services.stream().anyMatch(service -> after.undoes(before, service))) {
      reverts.record(after.id(), world.clock().instant());
    }
  }

  /** What Rouse has written here and not yet taken back. */
  List<String> traces() {
    View view = world.watches().view(namespace);
    List<String> traces = new ArrayList<>();
    view.objects().stream()
        .filter(object -> !object.originals().isEmpty())
        .forEach(object -> traces.add(object.id().toString()));
    EndpointWriter.filledIn(view)
        .forEach(service -> traces.add("the endpoints of " + namespace + "/" + service));
    if (ProxyService.isOurs(view.service(ProxyService.NAME))) {
      traces.add("Service " + namespace + "/" + ProxyService.NAME);
    }
    world.finalizers().in(namespace).keySet().forEach(id -> traces.add("the finalizer of " + id));
    return traces;
  }

  private Optional<String> fallback(View view, boolean down, Claim claim) {
    if (!world.installation().isPresent()) {
      boolean late = timers.hasLasted("uninstalled", WAKE_TIME);
      if (late || down || view.hasReadyPods(claim.target())) {
        return Optional.of(world.installation() + " is gone, as when Rouse is uninstalled");
      }
    }
    return down
        ? Optional.of("no proxy has been ready for " + Durations.format(debounce))
        : Optional.empty();
  }

  private Optional<String> pause(IngressObject.Id object) {
    return reverts
        .pausedUntil(object)
        .filter(until -> !timers.isPast(until))
        .map(
            until ->
                "its wiring keeps being undone, so the next try is at %s; have your GitOps tool ignore its backends"
                    .formatted(until.truncatedTo(ChronoUnit.SECONDS)));
  }

  private Findings findings(View view, Map<Wish, List<Wire>> wires) {
    Map<ObjectKey, List<Wire>> byRoute = new HashMap<>();
    Set<ObjectKey> bypassed = new HashSet<>();
    Bypasses bypasses = new Bypasses(timers, debounce);
    wires.forEach(
        (wish, list) -> {
          byRoute.put(wish.key(), list);
          Set<State> states = list.stream().map(Wire::state).collect(Collectors.toSet());
          boolean running = view.hasReadyPods(wish.route().target().service());
          if (!world.installation().isPresent() || bypasses.affect(wish.key(), states, running)) {
            bypassed.add(wish.key());
          }
        });
    return new Findings(byRoute, bypassed);
  }

  private static Map<IngressObject.Id, Set<ObjectKey>> expectedBy(Survey survey) {
    Map<IngressObject.Id, Set<ObjectKey>> expected = new HashMap<>();
    for (Survey.Surveyed surveyed : survey.objects()) {
      expected.put(
          surveyed.object().id(),
          surveyed.verdicts().entrySet().stream()
              .filter(entry -> entry.getValue().isDue())
              .map(entry -> entry.getKey().service())
              .collect(Collectors.toSet()));
    }
    return expected;
  }
}
