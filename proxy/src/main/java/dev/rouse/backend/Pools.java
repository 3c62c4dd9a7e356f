package dev.rouse.backend;

import dev.rouse.admission.Forward;
import dev.rouse.endpoints.Address;
import dev.rouse.endpoints.Replica;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.wire.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.xnio.StreamConnection;

/** All backend connections of one loop. No other thread touches them, so nothing is locked. */
final class Pools {
  private static final Duration SWEEP_PERIOD = Duration.ofSeconds(1);

  /** Services that lead to one pod share its connections, unless TLS ties those to a name. */
  private record Key(Address address, Protocol protocol, String serverName) {}

  final Loop loop;

  private final Resolver resolver;
  private final Tls tls;
  private final Duration connectTimeout;
  private final int maxIdle;
  private final int maxIdlePerReplica;
  private final Map<Key, Pool> pools = new HashMap<>();

  /** Those whose address a new pod has taken, until their last connections have closed. */
  private final List<Pool> superseded = new ArrayList<>();

  private int idle;
  private boolean sweeping;

  Pools(Loop loop, int loops, Resolver resolver, Tls tls, Settings settings) {
    this.loop = loop;
    this.resolver = resolver;
    this.tls = tls;
    this.connectTimeout = settings.get(ProxySettings.CONNECT_TIMEOUT);
    int total = settings.get(ProxySettings.MAX_IDLE_CONNS);
    this.maxIdle = total == 0 ? Integer.MAX_VALUE : Math.max(1, total / loops);
    this.maxIdlePerReplica = settings.get(ProxySettings.MAX_IDLE_CONNS_PER_HOST);
  }

  void book(Forward forward, Protocol protocol, Booking booking) {
    Replica replica = forward.replica();
    String serverName = protocol.isSecure() ? forward.backend().serverName() : "";
    Key key = new Key(replica.address(), protocol, serverName);
    Pool pool = pools.get(key);
    if (pool == null || !pool.serves(replica)) {
      if (pool != null) {
        superseded.add(pool);
      }
      pool = new Pool(this, replica, protocol, serverName);
      pools.put(key, pool);
      sweepLater();
    }
    pool.book(booking);
  }

  void dial(Address address, Consumer<StreamConnection> onConnected, Consumer<String> onFailed) {
    new Dial(loop, address, onConnected, onFailed).start(resolver, connectTimeout);
  }

  Tls tls() {
    return tls;
  }

  /** Takes a place for an idle connection to a replica that has that many. */
  boolean admitIdle(int toReplica) {
    boolean room = idle < maxIdle && toReplica < maxIdlePerReplica;
    idle += room ? 1 : 0;
    return room;
  }

  void releaseIdle() {
    idle--;
  }

  private void sweep() {
    long now = loop.nanoTime();
    pools.values().removeIf(pool -> pool.sweep(now));
    superseded.removeIf(pool -> pool.sweep(now));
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
