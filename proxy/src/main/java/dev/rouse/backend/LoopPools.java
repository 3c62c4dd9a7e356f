package dev.rouse.backend;

import dev.rouse.admission.Forward;
import dev.rouse.endpoints.Address;
import dev.rouse.endpoints.Replica;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.transport.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** All backend connections of one loop. No other thread touches them, so nothing is locked. */
final class LoopPools {
  private static final Duration SWEEP_PERIOD = Duration.ofSeconds(1);

  /** Services that lead to one pod share its connections, unless TLS ties those to a name. */
  private record Key(Address address, Protocol protocol, String serverName) {}

  final Loop loop;
  final Resolver resolver;
  final Tls tls;
  final Duration connectTimeout;

  private final int maxIdle;
  private final int maxIdlePerReplica;
  private final Map<Key, ConnectionPool> pools = new HashMap<>();

  /** Those whose address a new pod has taken, until their last connections have closed. */
  private final List<ConnectionPool> superseded = new ArrayList<>();

  private int idle;
  private boolean sweeping;

  LoopPools(Loop loop, int loops, Resolver resolver, Tls tls, Settings settings) {
    this.loop = loop;
    this.resolver = resolver;
    this.tls = tls;
    this.connectTimeout = settings.get(ProxySettings.CONNECT_TIMEOUT);
    int total = settings.get(ProxySettings.MAX_IDLE_CONNS);
    this.maxIdle = total == 0 ? Integer.MAX_VALUE : Math.max(1, total / loops);
    this.maxIdlePerReplica = settings.get(ProxySettings.MAX_IDLE_CONNS_PER_HOST);
  }

  ConnectionPool poolFor(Forward forward, Protocol protocol) {
    Replica replica = forward.replica();
    String serverName = protocol.isSecure() ? forward.backend().serverName() : "";
    Key key = new Key(replica.address(), protocol, serverName);
    ConnectionPool pool = pools.get(key);
    if (pool == null || !pool.serves(replica)) {
      if (pool != null) {
        superseded.add(pool);
      }
      pool = new ConnectionPool(this, replica, protocol, serverName);
      pools.put(key, pool);
      sweepLater();
    }
    return pool;
  }

  /** Takes a place for a connection to a replica that has that many more than it has requests. */
  boolean admitIdle(int surplus) {
    boolean room = surplus < 0 || (idle < maxIdle && surplus < maxIdlePerReplica);
    idle += room ? 1 : 0;
    return room;
  }

  void releaseIdle() {
    idle--;
  }

  /** Works on a copy, since a request that is answered may ask for another pool. */
  private void sweep() {
    List<ConnectionPool> all = new ArrayList<>(pools.values());
    all.addAll(superseded);
    all.forEach(ConnectionPool::sweep);
    pools.values().removeIf(ConnectionPool::isUnused);
    superseded.removeIf(ConnectionPool::isUnused);
    sweeping = false;
    sweepLater();
  }

  private void sweepLater() {
    if (!sweeping && !(pools.isEmpty() && superseded.isEmpty())) {
      sweeping = true;
      loop.schedule(SWEEP_PERIOD, this::sweep);
    }
  }
}
