package dev.rouse.kubernetes.client;

import dev.rouse.lifecycle.StartException;
import dev.rouse.lifecycle.Threads;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ClusterSettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;

/** Whether this replica is the one that writes. Only those with the control role stand. */
@Singleton
public final class Leadership {
  private static final Logger LOG = Logger.getLogger(Leadership.class.getName());

  /**
   * The add-on's own, so that its operator and ours never both write while one replaces the other.
   */
  private static final String LEASE_NAME = "http-add-on.keda.sh";

  private final Clock clock;
  private final Lease lease;
  private final Duration leaseDuration;
  private final Duration renewDeadline;
  private final Duration retryPeriod;
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService timer = Threads.timer("lease");
  private volatile Instant leaderUntil = Instant.MIN;
  private boolean announced;

  @Inject
  public Leadership(ApiServer api, Clock clock, Settings settings) {
    this.clock = clock;
    leaseDuration = settings.get(ClusterSettings.LEASE_DURATION);
    renewDeadline = settings.get(ClusterSettings.RENEW_DEADLINE);
    retryPeriod = settings.get(ClusterSettings.RETRY_PERIOD);
    ObjectKey key = new ObjectKey(settings.get(ClusterSettings.NAMESPACE), LEASE_NAME);
    String candidate = settings.get(ClusterSettings.POD_NAME) + "_" + UUID.randomUUID();
    lease = new Lease(api, clock, key, candidate, leaseDuration);
  }

  /** Turns false by itself when renewals fail, before another replica can take over. */
  public boolean isLeader() {
    return clock.instant().isBefore(leaderUntil);
  }

  /** Calls the listener each time this replica becomes the leader. It must be quick. */
  void onElected(Runnable listener) {
    listeners.add(listener);
  }

  /** Stands for election until {@link #resign}. */
  public void stand() {
    if (retryPeriod.compareTo(renewDeadline) >= 0 || renewDeadline.compareTo(leaseDuration) >= 0) {
      throw new StartException(
          "Make %s shorter than %s, and that shorter than %s."
              .formatted(
                  ClusterSettings.RETRY_PERIOD,
                  ClusterSettings.RENEW_DEADLINE,
                  ClusterSettings.LEASE_DURATION));
    }
    var unused =
        timer.scheduleWithFixedDelay(this::renew, 0, retryPeriod.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Hands the Lease over, if this replica holds it. */
  public void resign() {
    timer.shutdownNow();
    synchronized (this) {
      if (isLeader()) {
        leaderUntil = Instant.MIN;
        try {
          lease.release();
        } catch (IOException e) {
          LOG.info("Cannot hand over the Lease, which will expire instead: " + e.getMessage());
        }
      }
    }
  }

  synchronized void renew() {
    Instant begun = clock.instant();
    String loss;
    try {
      boolean held = lease.claim();
      loss = held ? "the API server was too slow" : "another replica holds the Lease";
      boolean led = isLeader();
      leaderUntil = held ? begun.plus(renewDeadline) : Instant.MIN;
      if (held && !led) {
        listeners.forEach(Runnable::run);
      }
    } catch (IOException | RuntimeException e) {
      loss = Printable.reason(e);
    }
    if (announced != isLeader()) {
      announced = !announced;
      LOG.info(announced ? "This replica is the leader" : "No longer the leader: " + loss);
    }
  }
}
