package dev.rouse.fleet;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.demand.Coverage;
import dev.rouse.demand.Demands;
import dev.rouse.endpoints.Address;
import dev.rouse.lifecycle.Part;
import dev.rouse.platform.ActivePlatform;
import dev.rouse.platform.Fleet;
import dev.rouse.platform.Fleet.Peer;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Role;
import dev.rouse.settings.ScalerSettings;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Gathers the counts of every proxy into the {@link Demands}, once for each tick. */
@Singleton
public final class Collector implements Part {
  private final LiveRoutes routes;
  private final Ledger ledger;
  private final WakeFeed feed;
  private final Supplier<Fleet> fleet;
  private final Links links;
  private final PeerProxy.Context context;
  private final ProxyCounts own;
  private final boolean isProxy;

  private final Duration staleAfter;
  private final Map<Address, PeerProxy> peers = new ConcurrentHashMap<>();
  private final Map<Address, String> instances = new HashMap<>();
  private volatile boolean running;
  private volatile boolean informed;

  @Inject
  Collector(
      LiveRoutes routes,
      Ledger ledger,
      WakeFeed feed,
      Demands demands,
      PollStatistics statistics,
      ActivePlatform platform,
      Settings settings,
      Clock clock) {
    this(
        routes,
        ledger,
        feed,
        demands,
        statistics,
        platform::fleet,
        new HttpLinks(),
        settings,
        clock);
  }

  Collector(
      LiveRoutes routes,
      Ledger ledger,
      WakeFeed feed,
      Demands demands,
      PollStatistics statistics,
      Supplier<Fleet> fleet,
      Links links,
      Settings settings,
      Clock clock) {
    this.routes = routes;
    this.ledger = ledger;
    this.feed = feed;
    this.fleet = fleet;
    this.links = links;
    this.context = new PeerProxy.Context(demands, statistics, clock, clock.instant(), this::claim);
    this.own = new ProxyCounts(demands, Instant.EPOCH);
    this.isProxy = settings.hasRole(Role.PROXY);

    this.staleAfter = settings.get(ScalerSettings.QUEUE_TICK).plus(PeerProxy.TIMEOUT);
  }

  @Override
  public Stage stage() {
    return Stage.SCALING;
  }

  @Override
  public boolean enabled(Settings settings) {
    return settings.hasRole(Role.CONTROL) || settings.hasRole(Role.CONSOLE);
  }

  @Override
  public void start() {
    feed.listen(context.demands());
    running = true;
    collect();
  }

  /** A scaler that is also a proxy takes traffic whatever the other proxies do. */
  @Override
  public Optional<String> notReady() {
    return isProxy || informed ? Optional.empty() : Optional.of("asking the proxies for counts");
  }

  @Override
  public synchronized void stop() {
    running = false;
    peers.values().forEach(PeerProxy::leave);
    links.close();
  }

  /** One tick. It waits for no other replica: their answers are added as they come. */
  public synchronized void collect() {
    if (!running) {
      return;
    }
    Instant now = context.clock().instant();
    if (isProxy) {
      collectOwn(now);
    }
    poll(fleet.get().proxies());
    conclude(now);
  }

  /**
   * The other proxies of all routes that answer, the longest known first. An outside proxy's open
   * requests would count twice if a newcomer took them over from one that still has them.
   */
  List<Link> links() {
    return peers.values().stream()
        .filter(peer -> !peer.isFailing() && peer.isShared())
        .sorted(PeerProxy.SENIORITY)
        .map(PeerProxy::link)
        .toList();
  }

  private void collectOwn(Instant now) {
    own.retain(this::exists);
    own.accept(ledger.report(own.cursor()), now);
    context.statistics().fetched(Duration.between(now, context.clock().instant()), false);
  }

  private void poll(List<Peer> listed) {
    Map<Address, Peer> others = new HashMap<>();
    listed.stream()
        .filter(peer -> !peer.self())
        .forEach(peer -> others.merge(peer.admin(), peer, (one, two) -> one.ready() ? one : two));
    for (Address address : Set.copyOf(peers.keySet())) {
      if (!others.containsKey(address)) {
        requireNonNull(peers.remove(address)).leave();
      }
    }
    others.forEach(
        (address, peer) ->
            peers
                .computeIfAbsent(address, key -> new PeerProxy(peer, links.to(key), context))
                .poll(peer.ready(), this::exists));
  }

  private void conclude(Instant now) {
    Collection<PeerProxy> all = peers.values();
    Coverage coverage =
        all.stream()
            .map(peer -> peer.coverage(now.minus(staleAfter)))
            .max(Comparator.naturalOrder())
            .orElse(isProxy ? Coverage.COMPLETE : Coverage.UNKNOWN);
    Instant knownUntil =
        all.stream()
            .flatMap(peer -> peer.knownUntil().stream())
            .min(Comparator.naturalOrder())
            .orElse(now);
    context.demands().collected(now, coverage, knownUntil);
    int failing = (int) all.stream().filter(PeerProxy::isFailing).count();
    context.statistics().round(all.size() + (isProxy ? 1 : 0), failing);
    if (routes.isLoaded() && all.stream().noneMatch(PeerProxy::isUntried)) {
      informed = true;
    }
  }

  private boolean exists(ObjectKey route) {
    return routes.find(route).isPresent();
  }

  private boolean claim(Address address, String instance) {
    synchronized (instances) {
      instances.keySet().retainAll(peers.keySet());
      instances.remove(address);
      if (instance.equals(ledger.instance()) || instances.containsValue(instance)) {
        return false;
      }
      instances.put(address, instance);
      return true;
    }
  }
}
