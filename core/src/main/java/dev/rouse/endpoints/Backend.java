package dev.rouse.endpoints;

import dev.rouse.route.ObjectKey;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One port of a Service at one moment: the replicas to dial, and how to speak to them.
 *
 * @param serverName {@code <service>.<namespace>}, the name that TLS verifies
 * @param podsPerReplica above 1 when the one replica is the Service's own address
 */
public record Backend(
    String serverName, String appProtocol, List<Replica> replicas, int podsPerReplica) {
  /** How often a replica that refuses dials is tried again when no other has room. */
  public static final Duration REDIAL = Duration.ofMillis(25);

  /** The same while others have room: each try may cost its request a connect timeout. */
  private static final long RECHECK_NANOS = Duration.ofSeconds(1).toNanos();

  public Backend {
    replicas = List.copyOf(replicas);
  }

  /** The {@link #serverName} of every port of that Service. */
  public static String serverNameOf(ObjectKey service) {
    return service.name() + "." + service.namespace();
  }

  /** Whether any replica is listed as ready. */
  public boolean isReady() {
    return !replicas.isEmpty();
  }

  /** How many pods are listed as ready. */
  public int pods() {
    return replicas.size() * podsPerReplica;
  }

  /** Whether replicas are listed as ready, yet every one refuses dials. */
  public boolean isRefusing() {
    return isReady() && replicas.stream().allMatch(Replica::isRefusing);
  }

  /** Whether that has been so for at least that long. */
  public boolean hasRefusedFor(Duration duration, long nowNanos) {
    return isReady()
        && replicas.stream()
            .allMatch(replica -> replica.hasRefusedFor(duration.toNanos(), nowNanos));
  }

  /**
   * Takes a place on the less busy of two random replicas, else on any that has room. The caller
   * must {@link Replica#release} it.
   *
   * @param limitPerPod the most requests that one pod may have open
   */
  public @Nullable Replica acquire(int limitPerPod, long nowNanos) {
    return acquireFrom(
        replicas.size() < 2 ? 0 : lessBusyOfTwo(replicas.size()), limitPerPod, nowNanos);
  }

  /** The same, but on that replica only if no other has room. */
  public @Nullable Replica acquireAfter(Replica failed, int limitPerPod, long nowNanos) {
    return acquireFrom(replicas.indexOf(failed) + 1, limitPerPod, nowNanos);
  }

  private @Nullable Replica acquireFrom(int first, int limitPerPod, long nowNanos) {
    int limit = (int) Math.min((long) limitPerPod * podsPerReplica, Integer.MAX_VALUE);
    Replica replica = firstWithRoom(first, limit, nowNanos, RECHECK_NANOS);
    return replica != null ? replica : firstWithRoom(first, limit, nowNanos, REDIAL.toNanos());
  }

  private int lessBusyOfTwo(int count) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    int one = random.nextInt(count);
    int other = (one + 1 + random.nextInt(count - 1)) % count;
    return replicas.get(other).inFlight() < replicas.get(one).inFlight() ? other : one;
  }

  private @Nullable Replica firstWithRoom(int from, int limit, long nowNanos, long pauseNanos) {
    for (int step = 0; step < replicas.size(); step++) {
      Replica replica = replicas.get((from + step) % replicas.size());
      if (replica.tryAcquire(limit, nowNanos, pauseNanos)) {
        return replica;
      }
    }
    return null;
  }
}
