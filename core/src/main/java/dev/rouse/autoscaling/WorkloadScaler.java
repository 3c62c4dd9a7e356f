package dev.rouse.autoscaling;

import dev.rouse.admission.LiveRoute;
import dev.rouse.autoscaling.Planner.Plan;
import dev.rouse.demand.Coverage;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks after one workload, one pass at a time under its lock.
 *
 * <p>Replicas that are not the leader plan too, and write nothing. So they can explain the changes
 * that they see, and have the windows' history when their turn comes.
 */
final class WorkloadScaler {
  private static final Logger LOG = Logger.getLogger(WorkloadScaler.class.getName());

  /** How long a size is trusted while nothing suggests that it has changed. */
  private static final Duration TRUST_AWAKE = Duration.ofSeconds(15);

  private static final Duration TRUST_ASLEEP = Duration.ofMinutes(1);
  private static final Duration TRUST_WANTED = Duration.ofSeconds(1);

  private static final Duration HAND_OVER = Duration.ofMinutes(1);
  private static final Duration FIRST_SAMPLE = Duration.ofMinutes(2);

  private final Surroundings world;
  private final Conditions conditions;
  private final Planner planner;
  private volatile ScalingPolicy policy;
  private volatile Scaling status;

  private @Nullable Integer size;
  private Instant sizeRead = Instant.EPOCH;
  private int readyThen;
  private Instant lastLook;
  private @Nullable Plan lastPlan;
  private Instant lastSound;
  private String lastTrouble = "";

  WorkloadScaler(Surroundings world, ScalingPolicy policy) {
    this.world = world;
    this.policy = policy;
    this.lastLook = world.clock().instant();
    this.lastSound = lastLook;
    this.conditions = new Conditions(world.clock());
    this.planner = new Planner(conditions, world.started(), lastLook);
    this.status = describe(policy, null, world.builtIn() ? "Rouse" : "KEDA", List.of());
  }

  void follow(ScalingPolicy next) {
    policy = next;
  }

  Scaling status() {
    return status;
  }

  /**
   * Brings the workload to the size that its triggers ask for.
   *
   * @param because the request that is waiting for it, if that is why
   */
  synchronized void pass(@Nullable String because) {
    ScalingPolicy rules = policy;
    Optional<String> hpa =
        world.builtIn()
            ? world.workloads().get().otherAutoscaler(rules.workload())
            : Optional.empty();
    String scaledBy = world.builtIn() ? hpa.map(name -> "HPA " + name).orElse("Rouse") : "KEDA";
    boolean ours = world.builtIn() && hpa.isEmpty();
    try {
      boolean fresh = !isTrusted(rules, because != null);
      if (fresh) {
        read(rules, scaledBy);
      }
      if (ours) {
        steer(rules, fresh, because);
      } else if (hpa.isPresent()) {
        trouble(scaledBy + " scales it already, so Rouse does not");
      }
    } catch (IOException e) {
      String message = Printable.of(String.valueOf(e.getMessage()));
      String reason = size == null ? "FailedGetScale" : "FailedUpdateScale";
      conditions.set(Condition.ABLE, false, reason, message);
      if (ours) {
        trouble("cannot scale it: " + message);
      }
    }
    status = describe(rules, size, scaledBy, ours ? conditions.all() : List.of());
  }

  private void steer(ScalingPolicy rules, boolean fresh, @Nullable String because)
      throws IOException {
    Integer known = size;
    if (known == null) {
      if (fresh) {
        conditions.set(Condition.ABLE, false, "FailedGetScale", rules.workload() + " is not found");
      }
      return;
    }
    Instant now = world.clock().instant();
    Evidence evidence = Signals.read(world, rules, known, lastLook);
    Plan plan = planner.plan(rules, known, evidence, now);
    if (plan.replicas() != known && !fresh) {
      read(rules, "Rouse");
      if (!known.equals(size)) {
        steer(rules, true, because);
        return;
      }
    }
    if (plan.replicas() != known) {
      boolean waking = because != null && known == 0;
      lastPlan = waking ? new Plan(plan.replicas(), "woken by " + because, false) : plan;
      if (!world.leader().getAsBoolean()) {
        // With no leader just now, a wake must still be due when this replica takes over.
        lastLook = Collections.max(List.of(lastLook, now.minus(HAND_OVER)));
        return;
      }
      resize(rules, known, lastPlan, now);
    }
    lastLook = now;
    trouble(failure(known, evidence, now));
  }

  private void resize(ScalingPolicy rules, int known, Plan plan, Instant now) throws IOException {
    world.workloads().get().resize(rules.workload(), plan.replicas());
    planner.applied(plan, known, now);
    size = plan.replicas();
    lastPlan = null;
    LOG.info("%s: %d -> %d: %s".formatted(rules.workload(), known, plan.replicas(), plan.reason()));
    record(rules, known, plan.replicas(), plan.reason());
  }

  /** Thousands of workloads must not each cost the API server a request every few seconds. */
  private boolean isTrusted(ScalingPolicy rules, boolean wanted) {
    boolean asleep = size != null && size == 0;
    // It is needed, and either KEDA is about to wake it or its size is not known.
    boolean stirring = (size == null || (asleep && !world.builtIn())) && isActive(rules);
    Duration trust = wanted || stirring ? TRUST_WANTED : asleep ? TRUST_ASLEEP : TRUST_AWAKE;
    return world.thrifty()
        && ready(rules) == readyThen
        && sizeRead.plus(trust).isAfter(world.clock().instant());
  }

  private void read(ScalingPolicy rules, String scaledBy) throws IOException {
    Integer before = size;
    size = null;
    sizeRead = world.clock().instant();
    readyThen = ready(rules);
    size = world.workloads().get().scale(rules.workload()).orElse(null);
    if (before == null || size == null || before.equals(size)) {
      return;
    }
    Plan foreseen = lastPlan;
    lastPlan = null;
    if (foreseen != null && foreseen.replicas() == size) {
      planner.applied(foreseen, before, sizeRead);
      record(rules, before, size, foreseen.reason());
    } else {
      record(rules, before, size, observed(rules, scaledBy));
    }
  }

  private String observed(ScalingPolicy rules, String scaledBy) {
    String who = scaledBy.equals("Rouse") ? "another replica of Rouse or someone else" : scaledBy;
    // At a size of zero no pod is measured, which leaves the arithmetic of the routes.
    Evidence evidence = Signals.read(world, rules, 0, lastLook);
    return "set by " + who + evidence.winner().map(p -> "; " + p.arithmetic()).orElse("");
  }

  private void record(ScalingPolicy rules, int from, int to, String reason) {
    Event event = new Event.Decision(world.clock().instant(), from, to, reason);
    for (ObjectKey route : rules.routes()) {
      world.timelines().add(route, event);
      if (to == 0) {
        world.timelines().slept(route);
      }
    }
  }

  /** A silent proxy is logged once for all workloads, and new pods take a while to be measured. */
  private String failure(int current, Evidence evidence, Instant now) {
    if (current == 0
        || evidence.failures().isEmpty()
        || world.demands().coverage() != Coverage.COMPLETE) {
      lastSound = now;
      return "";
    }
    boolean patient = lastSound.plus(FIRST_SAMPLE).isAfter(now);
    return evidence.failures().stream()
        .filter(failure -> !(patient && failure.isOfUsage()))
        .map(failure -> "not scaled down: " + failure.message())
        .findFirst()
        .orElse("");
  }

  /** Logs a hindrance when it begins. */
  private void trouble(String message) {
    if (!message.isEmpty() && !message.equals(lastTrouble) && world.leader().getAsBoolean()) {
      LOG.warning(policy.workload() + ": " + Printable.of(message));
    }
    lastTrouble = message;
  }

  private int ready(ScalingPolicy rules) {
    return routes(rules).mapToInt(live -> live.backend().pods()).sum();
  }

  private boolean isActive(ScalingPolicy rules) {
    return routes(rules).anyMatch(live -> world.demands().of(live).active());
  }

  private Stream<LiveRoute> routes(ScalingPolicy rules) {
    return rules.routes().stream().flatMap(route -> world.routes().find(route).stream());
  }

  private static Scaling describe(
      ScalingPolicy rules, @Nullable Integer wanted, String scaledBy, List<Condition> conditions) {
    return new Scaling(rules.workload(), rules.min(), rules.max(), wanted, scaledBy, conditions);
  }
}
