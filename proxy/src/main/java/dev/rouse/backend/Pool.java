package dev.rouse.backend;

import dev.rouse.endpoints.Replica;
import dev.rouse.http2.H2Connection;
import dev.rouse.wire.Wire;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.xnio.StreamConnection;

/** One loop's connections to one pod, in one protocol. */
final class Pool {
  static final Duration IDLE_LIMIT = Duration.ofSeconds(90);

  private final Pools owner;

  /** The pod as the first Service to ask knew it. The connections go when this is retired. */
  private final Replica replica;

  private final Protocol protocol;
  private final String serverName;

  /** The last used comes first, so that those beyond the need grow old and close. */
  private final Deque<Http1Upstream> idle = new ArrayDeque<>();

  /** The HTTP/2 connections, each with the time when a stream last began or ended on it. */
  private final Map<H2Connection, Long> shared = new LinkedHashMap<>();

  /** Those that wait for the one dial in progress, since it may bring room for them all. */
  private final Deque<Booking> waiting = new ArrayDeque<>();

  private boolean mayShare;
  private int dials;

  /** The HTTP/1 connections that carry a request now. */
  private int lent;

  Pool(Pools owner, Replica replica, Protocol protocol, String serverName) {
    this.owner = owner;
    this.replica = replica;
    this.protocol = protocol;
    this.serverName = serverName;
    this.mayShare = protocol == Protocol.H2C || protocol == Protocol.TLS;
  }

  /** Whether that replica, which has the same address, can be taken for the same pod. */
  boolean serves(Replica other) {
    return other == replica || !replica.isRetired();
  }

  void book(Booking booking) {
    Upstream ready = takeIdle(booking);
    if (ready == null && !shared.isEmpty()) {
      ready = openStream();
    }
    if (ready != null) {
      booking.connected(ready);
    } else if (mayShare && dials > 0) {
      waiting.add(booking);
    } else {
      dials++;
      owner.dial(
          replica.address(),
          connection -> connected(connection, booking),
          cause -> failed(booking, failing -> failing.dialFailed(cause)));
    }
  }

  void established(Wire wire, Booking booking) {
    dials--;
    mayShare = false;
    Http1Upstream upstream = new Http1Upstream(wire, this);
    if (booking.isWithdrawn()) {
      upstream.park();
    } else {
      lent++;
      booking.connected(upstream);
    }
    forEachWaiting(this::book);
  }

  void established(H2Connection connection, Booking booking) {
    if (!connection.hasRoom()) {
      connection.close();
      failed(booking, failing -> failing.dialFailed("the replica takes no streams"));
      return;
    }
    dials--;
    mayShare = true;
    shared.put(connection, owner.loop.nanoTime());
    waiting.addFirst(booking);
    forEachWaiting(this::book);
  }

  void failed(Booking booking, Consumer<Booking> report) {
    dials--;
    waiting.addFirst(booking);
    forEachWaiting(report);
  }

  void changed(H2Connection connection) {
    if (connection.isClosed()) {
      shared.remove(connection);
    } else {
      shared.replace(connection, owner.loop.nanoTime());
    }
  }

  /** A request has ended on an HTTP/1 connection. */
  void returned() {
    lent--;
  }

  /** Whether there is a place for one more idle connection, which this one then has. */
  boolean keep(Http1Upstream upstream) {
    if (replica.isRetired() || !owner.admitIdle(idle.size())) {
      return false;
    }
    idle.push(upstream);
    return true;
  }

  void drop(Http1Upstream upstream) {
    if (idle.removeLastOccurrence(upstream)) {
      owner.releaseIdle();
    }
    upstream.close();
  }

  /** Closes what has been idle too long, and says whether nothing is left that needs the pool. */
  boolean sweep(long nowNanos) {
    while (!idle.isEmpty() && (replica.isRetired() || idle.getLast().hasExpired(nowNanos))) {
      drop(idle.getLast());
    }
    shared.forEach(
        (connection, usedNanos) -> {
          if (connection.isIdle()
              && (replica.isRetired() || nowNanos - usedNanos >= IDLE_LIMIT.toNanos())) {
            connection.closeGracefully();
          }
        });
    return idle.isEmpty() && shared.isEmpty() && dials == 0 && lent == 0;
  }

  private @Nullable Upstream takeIdle(Booking booking) {
    for (Http1Upstream upstream = idle.poll(); upstream != null; upstream = idle.poll()) {
      owner.releaseIdle();
      if (booking.isRepeatable()
          || !(upstream.hasExpired(owner.loop.nanoTime()) || upstream.isDisturbed())) {
        lent++;
        return upstream;
      }
      upstream.close();
    }
    return null;
  }

  private @Nullable Upstream openStream() {
    for (H2Connection connection : shared.keySet()) {
      if (connection.hasRoom()) {
        return new Http2Upstream(connection.open(), protocol.isSecure());
      }
    }
    return null;
  }

  private void connected(StreamConnection connection, Booking booking) {
    if (protocol.isSecure()) {
      var secure = owner.tls().toBackend(connection, serverName, protocol == Protocol.TLS);
      new Handshake(this, booking, new Wire(owner.loop, secure)).overTls(secure, owner.tls());
    } else if (protocol == Protocol.H2C) {
      new Handshake(this, booking, new Wire(owner.loop, connection)).inClear();
    } else {
      Wire wire = new Wire(owner.loop, connection);
      wire.listen(() -> {});
      established(wire, booking);
    }
  }

  /** Works on a copy, since a booking that is told may come straight back. */
  private void forEachWaiting(Consumer<Booking> action) {
    List<Booking> bookings = List.copyOf(waiting);
    waiting.clear();
    for (Booking booking : bookings) {
      if (!booking.isWithdrawn()) {
        action.accept(booking);
      }
    }
  }
}
