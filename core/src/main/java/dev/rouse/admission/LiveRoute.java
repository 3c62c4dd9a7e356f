package dev.rouse.admission;

import dev.rouse.endpoints.Backend;
import dev.rouse.headers.LoopDetection;
import dev.rouse.route.Route;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** A route as it runs on this proxy. Its counts and held requests outlive edits to its manifest. */
public final class LiveRoute {
  private static final Logger LOG = Logger.getLogger(LiveRoute.class.getName());

  final Counter counted = new Counter();
  final Counter bypassing = new Counter();
  final LongAdder rejected = new LongAdder();
  final Waking waking;
  final HeldRequests queue;
  final FailureLog failures;
  final String hopToken;

  private final AtomicLong chargedBytes = new AtomicLong();
  private final Outcomes outcomes = new Outcomes();
  private volatile Policy policy;
  private volatile Destination destination;
  private volatile boolean removed;

  LiveRoute(
      Policy policy, Destination destination, Waking waking, AtomicInteger totalHeld, int maxHeld) {
    this.policy = policy;
    this.destination = destination;
    this.waking = waking;
    this.queue = new HeldRequests(this::destination, totalHeld, maxHeld);
    this.failures = new FailureLog(policy.route().key());
    this.hopToken = LoopDetection.tokenOf(policy.route().key());
    warnOfProblemsBeyond(List.of());
  }

  /** The route as last read. */
  public Route route() {
    return policy.route();
  }

  /** The requests that count as demand, and those that got the maintenance page. */
  public Counts counts() {
    return counted.read();
  }

  /** The part of {@link #counts} that was let through maintenance by its token. */
  public Counts bypassCounts() {
    return bypassing.read();
  }

  /** The requests that wait for a replica now. */
  public int held() {
    return queue.size();
  }

  /** The requests turned away so far because too many were held. */
  public long rejections() {
    return rejected.sum();
  }

  /** The memory that the route's open requests keep on this proxy. */
  public long chargedBytes() {
    return chargedBytes.get();
  }

  /** Adds to {@link #chargedBytes}, or with a negative number takes from them. */
  public void charge(long bytes) {
    chargedBytes.addAndGet(bytes);
  }

  /** The statuses and durations of the route's requests. */
  public Outcomes outcomes() {
    return outcomes;
  }

  /** The replicas that requests are sent to now. */
  public Backend backend() {
    return destination.target();
  }

  /** What the route names that is missing or unusable: ports, ConfigMaps and Secrets. */
  public List<String> problems() {
    return Stream.concat(policy.problems().stream(), Stream.ofNullable(destination.problem()))
        .toList();
  }

  Policy policy() {
    return policy;
  }

  Destination destination() {
    return destination;
  }

  boolean isRemoved() {
    return removed;
  }

  /** Called by one thread at a time. */
  void update(Policy nextPolicy, Destination nextDestination) {
    List<String> known = problems();
    boolean edited = !nextPolicy.route().equals(policy.route());
    boolean wasReady = destination.target().isReady();
    policy = nextPolicy;
    destination = nextDestination;
    queue.release();
    if (nextDestination.target().isReady()) {
      waking.end();
    }
    if (edited || (wasReady && !nextDestination.target().isReady())) {
      queue.review();
    }
    warnOfProblemsBeyond(known);
  }

  /** Called once the table no longer has it, so that its held requests are routed afresh. */
  void remove() {
    removed = true;
    queue.review();
  }

  private void warnOfProblemsBeyond(List<String> known) {
    problems().stream()
        .filter(problem -> !known.contains(problem))
        .forEach(problem -> LOG.warning(route().key() + ": " + problem));
  }
}
