package dev.rouse.backend;

import dev.rouse.endpoints.Replica;
import dev.rouse.http2.H2Connection;
import dev.rouse.transport.Connection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One loop's connections to one pod, in one protocol. Requests wait in one line, and each takes
 * whichever connection is free first, new or returned. A backlog thus needs one dial a request at
 * most, and the {@link DialWindow} keeps those to the pace at which the replica accepts.
 */
public final class ConnectionPool {
  static final Duration IDLE_LIMIT = Duration.ofSeconds(90);

  /** How long a line may stand still for want of memory. */
  private static final Duration STARVATION_LIMIT = Duration.ofSeconds(60);

  private final LoopPools owner;

  /** The pod as the first Service to ask knew it. The connections go when this is retired. */
  private final Replica replica;

  private final Protocol protocol;
  private final ReplicaConnector connector;
  private final DialWindow window = new DialWindow();

  /** The last used comes first, so that those beyond the need grow old and close. */
  private final Deque<Http1Upstream> idle = new ArrayDeque<>(4);

  private final List<H2Connection> shared = new ArrayList<>(0);
  private final Set<ConnectionRequest> waiting = new LinkedHashSet<>();

  /** Whether the next dial may bring HTTP/2, and so room for all who wait. */
  private boolean mayShare;

  private int dials;

  /** The HTTP/1 connections that carry a request now. */
  private int lent;

  /** Counts the signs that the replica works: connections that it accepted, and its answers. */
  private long signsOfLife;

  private long lineMovedNanos;
  private boolean dispatching;

  ConnectionPool(LoopPools owner, Replica replica, Protocol protocol, String serverName) {
    this.owner = owner;
    this.replica = replica;
    this.protocol = protocol;
    this.connector = new ReplicaConnector(owner, replica, protocol, serverName);
    this.mayShare = protocol == Protocol.H2C || protocol == Protocol.TLS;
  }

  /** Answers the request on this loop: within this call if a connection is at hand. */
  public void request(ConnectionRequest request) {
    Upstream ready = waiting.isEmpty() ? take(request) : null;
    if (ready != null) {
      request.connected(ready);
      return;
    }
    if (waiting.isEmpty()) {
      lineMovedNanos = owner.loop.nanoTime();
    }
    waiting.add(request);
    dispatch();
  }

  public void withdraw(ConnectionRequest request) {
    waiting.remove(request);
  }

  /** Whether that replica, which has the same address, can be taken for the same pod. */
  boolean serves(Replica other) {
    return other == replica || !replica.isRetired();
  }

  /** A request has ended on an HTTP/1 connection, which can carry another. */
  void returned(Http1Upstream upstream) {
    lent--;
    signsOfLife++;
    park(upstream);
  }

  /** A request has ended with its HTTP/1 connection. */
  void closed(boolean answered) {
    lent--;
    if (answered) {
      signsOfLife++;
      // The replica has taken one connection off its queue, so one more fits, whatever the window.
      if (!waiting.isEmpty() && !window.allows(dials) && hasMemory()) {
        dial(false);
      }
    }
    dispatch();
  }

  void drop(Http1Upstream upstream) {
    if (idle.removeLastOccurrence(upstream)) {
      owner.releaseIdle();
    }
    upstream.close();
  }

  /** Closes what is idle once the replica has gone, and moves a line that waits for memory. */
  void sweep() {
    if (replica.isRetired()) {
      List.copyOf(idle).forEach(this::drop);
      List.copyOf(shared).stream()
          .filter(H2Connection::isIdle)
          .forEach(H2Connection::closeGracefully);
    }
    dispatch();
    if (!waiting.isEmpty()
        && dials == 0
        && owner.loop.nanoTime() - lineMovedNanos > STARVATION_LIMIT.toNanos()) {
      failAll(request -> request.starved("the memory budget has no room for a connection"));
    }
  }

  boolean isUnused() {
    return idle.isEmpty() && shared.isEmpty() && waiting.isEmpty() && dials == 0 && lent == 0;
  }

  /** A request that is served may end at once and come back here, so this does not nest. */
  private void dispatch() {
    if (dispatching || waiting.isEmpty()) {
      return;
    }
    dispatching = true;
    try {
      while (!waiting.isEmpty()) {
        ConnectionRequest first = waiting.iterator().next();
        Upstream ready = take(first);
        if (ready == null) {
          break;
        }
        waiting.remove(first);
        lineMovedNanos = owner.loop.nanoTime();
        first.connected(ready);
      }
    } finally {
      dispatching = false;
    }
    while (dials < Math.min(waiting.size(), mayShare ? 1 : Integer.MAX_VALUE)
        && window.allows(dials)
        && hasMemory()) {
      dial(true);
    }
  }

  private boolean hasMemory() {
    return owner.loop.budget().admitsDial(lent + shared.size() + dials);
  }

  private @Nullable Upstream take(ConnectionRequest request) {
    for (Http1Upstream upstream = idle.poll(); upstream != null; upstream = idle.poll()) {
      owner.releaseIdle();
      if (upstream.isUsable(request.isRepeatable())) {
        lent++;
        return upstream;
      }
      upstream.close();
    }
    for (int i = 0; i < shared.size(); i++) {
      if (shared.get(i).hasRoom()) {
        return new Http2Upstream(shared.get(i).open(), protocol.isSecure());
      }
    }
    return null;
  }

  private void park(Http1Upstream upstream) {
    int surplus = idle.size() - waiting.size();
    if ((replica.isRetired() && surplus >= 0) || !owner.admitIdle(surplus)) {
      upstream.close();
    } else {
      idle.push(upstream);
    }
    dispatch();
  }

  /** Works on a copy, since a request that is told may come straight back. */
  private void failAll(Consumer<ConnectionRequest> report) {
    for (ConnectionRequest request : List.copyOf(waiting)) {
      if (waiting.remove(request)) {
        report.accept(request);
      }
    }
    dispatch();
  }

  private void dial(boolean withinWindow) {
    dials++;
    connector.connect(new PendingDial(withinWindow));
  }

  private final class PendingDial implements ReplicaConnector.Listener {
    private final boolean withinWindow;
    private final long signsBefore = signsOfLife;

    PendingDial(boolean withinWindow) {
      this.withinWindow = withinWindow;
    }

    @Override
    public void established(Connection connection) {
      succeeded(false);
      park(new Http1Upstream(connection, ConnectionPool.this));
    }

    @Override
    public void established(H2Connection connection) {
      if (connection.hasRoom()) {
        succeeded(true);
        shared.add(connection);
        dispatch();
      } else {
        connection.close();
        refused("the replica takes no streams");
      }
    }

    @Override
    public void changed(H2Connection connection) {
      if (connection.isClosed()) {
        shared.remove(connection);
      }
      dispatch();
    }

    @Override
    public void refused(String cause) {
      dials--;
      failAll(request -> request.dialFailed(cause));
    }

    @Override
    public void timedOut(String cause) {
      window.lost();
      failUnlessOnlyBusy(request -> request.dialFailed(cause));
    }

    @Override
    public void handshakeFailed(String cause) {
      failUnlessOnlyBusy(request -> request.handshakeFailed(cause));
    }

    private void failUnlessOnlyBusy(Consumer<ConnectionRequest> report) {
      dials--;
      if (signsOfLife == signsBefore) {
        failAll(report);
      } else {
        dispatch();
      }
    }

    private void succeeded(boolean http2) {
      dials--;
      signsOfLife++;
      mayShare = http2;
      if (withinWindow) {
        window.succeeded();
      }
    }
  }
}
