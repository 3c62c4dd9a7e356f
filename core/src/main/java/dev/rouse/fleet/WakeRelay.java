package dev.rouse.fleet;

import dev.rouse.admission.Counts;
import dev.rouse.admission.WakeListener.Wake;
import dev.rouse.fleet.Messages.Notice;
import dev.rouse.fleet.Messages.Outside;
import dev.rouse.fleet.Messages.OutsideCounts;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Role;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Logger;

/**
 * Tells every scaler what only this replica knows. Scalers do not know each other, but all of them
 * listen to all proxies, so the news is handed to one proxy.
 */
@Singleton
public final class WakeRelay {
  private static final Logger LOG = Logger.getLogger(WakeRelay.class.getName());

  private final FleetEndpoint own;
  private final Collector collector;
  private final Clock clock;
  private final boolean isProxy;
  private final AtomicBoolean failing = new AtomicBoolean();

  @Inject
  WakeRelay(FleetEndpoint own, Collector collector, Settings settings, Clock clock) {
    this.own = own;
    this.collector = collector;
    this.clock = clock;
    this.isProxy = settings.hasRole(Role.PROXY);
  }

  /** Wakes a route as a request would, on behalf of that user. */
  public void wake(ObjectKey route, String user) {
    Instant now = clock.instant();
    Notice notice = Notice.of(route, new Wake(now, "WAKE", "", Printable.of(user)), null, now);
    own.accept(notice);
    if (!isProxy) {
      send(Messages.WAKES, Messages.write(notice), collector.links().iterator());
    }
  }

  /**
   * Adds an outside proxy's requests to the demand.
   *
   * @param source names that proxy; its requests in flight replace those that it last reported
   * @param counts for each route, all that are in flight and the requests that are new
   */
  public void outside(String source, Map<ObjectKey, Counts> counts) {
    List<OutsideCounts> lines = new ArrayList<>();
    counts.forEach((route, count) -> lines.add(new OutsideCounts(route, count)));
    Outside report = new Outside(source, lines);
    if (isProxy) {
      own.accept(report);
    } else {
      send(Messages.OUTSIDE, Messages.write(report), collector.links().iterator());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback handles the failure.
  private void send(String path, byte[] json, Iterator<Link> proxies) {
    if (!proxies.hasNext()) {
      if (!failing.getAndSet(true)) {
        LOG.warning(
            "No proxy answers, so wakes by hand and outside proxies' counts are not passed on");
      }
      return;
    }
    proxies
        .next()
        .post(path, json, PeerProxy.TIMEOUT)
        .whenComplete(
            (answer, failure) -> {
              if (failure != null) {
                send(path, json, proxies);
              } else {
                failing.set(false);
              }
            });
  }
}
