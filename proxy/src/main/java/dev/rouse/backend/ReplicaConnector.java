package dev.rouse.backend;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.endpoints.Replica;
import dev.rouse.http2.H2Connection;
import dev.rouse.text.Durations;
import dev.rouse.tls.Tls;
import dev.rouse.tls.TlsLibrary;
import dev.rouse.transport.Connection;
import dev.rouse.transport.SocketTransport;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Opens connections to one replica, through TLS and the HTTP/2 greeting if it needs them. */
final class ReplicaConnector {
  /** Far above the connect timeout, since a replica that has just started is slow at this. */
  private static final Duration HANDSHAKE_LIMIT = Duration.ofSeconds(10);

  /** Hears exactly one outcome, in a later turn. */
  interface Listener {
    void established(Connection http1);

    void established(H2Connection http2);

    /** After that: a stream has ended on the connection, or it has closed. */
    void changed(H2Connection http2);

    void refused(String cause);

    void timedOut(String cause);

    void handshakeFailed(String cause);
  }

  private final LoopPools pools;
  private final Replica replica;
  private final Protocol protocol;
  private final String serverName;
  private @Nullable InetSocketAddress lastGood;

  /** Set once BoringSSL has failed, as it does with a replica whose key is P-521 or EdDSA. */
  private boolean needsJdkTls;

  ReplicaConnector(LoopPools pools, Replica replica, Protocol protocol, String serverName) {
    this.pools = pools;
    this.replica = replica;
    this.protocol = protocol;
    this.serverName = serverName;
  }

  void connect(Listener listener) {
    new Dial(pools.loop, pools.connectTimeout, socket -> connected(socket, listener), listener)
        .start(pools.resolver, replica.addresses(), lastGood);
  }

  private void connected(SocketChannel socket, Listener listener) {
    lastGood = socket.remoteAddress();
    SslHandler tls;
    try {
      tls = protocol.isSecure() ? newTls() : null;
    } catch (RuntimeException e) {
      socket.unsafe().close(socket.voidPromise());
      listener.handshakeFailed("TLS cannot be set up: " + SocketTransport.describe(e));
      return;
    }
    Connection connection = new Connection(pools.loop, socket, tls, replica.address().host());
    if (protocol == Protocol.HTTP1) {
      listener.established(connection);
    } else {
      new Handshake(connection, tls, listener).start();
    }
  }

  private SslHandler newTls() {
    TlsLibrary library = needsJdkTls ? TlsLibrary.JDK : pools.tls.library();
    return pools.tls.toBackend(
        library, serverName, replica.address().port(), protocol == Protocol.TLS);
  }

  private final class Handshake implements H2Connection.Listener {
    private final Connection connection;
    private final @Nullable SslHandler tls;
    private final Listener listener;
    private final Timer timer;
    private @Nullable H2Connection http2;
    private boolean over;

    Handshake(Connection connection, @Nullable SslHandler tls, Listener listener) {
      this.connection = connection;
      this.tls = tls;
      this.listener = listener;
      this.timer =
          pools.loop.schedule(
              HANDSHAKE_LIMIT,
              () -> fail("no handshake within " + Durations.format(HANDSHAKE_LIMIT)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The listener takes both outcomes.
    void start() {
      if (tls == null) {
        greet();
      } else {
        // In a later turn, since the pipeline should not change while TLS is reading.
        SslHandler handler = tls;
        handler.handshakeFuture().addListener(done -> pools.loop.execute(() -> secured(handler)));
      }
    }

    @Override
    public void changed() {
      H2Connection greeting = requireNonNull(http2);
      if (over) {
        listener.changed(greeting);
      } else if (greeting.isClosed()) {
        fail("the replica does not speak HTTP/2");
      } else if (greeting.isGreeted()) {
        end();
        listener.established(greeting);
      }
    }

    private void secured(SslHandler handler) {
      if (over) {
        return;
      }
      Throwable failure = handler.handshakeFuture().cause();
      if (failure != null && Tls.isWorthAnotherLibrary(handler, failure)) {
        end();
        connection.abort();
        needsJdkTls = true;
        connect(listener);
      } else if (failure != null) {
        fail("TLS failed: " + Tls.describe(failure));
      } else if (connection.isClosed()) {
        fail("TLS failed: the replica closed the connection");
      } else if (connection.choseHttp2()) {
        greet();
      } else {
        end();
        listener.established(connection);
      }
    }

    private void greet() {
      http2 = H2Connection.client(connection, HANDSHAKE_LIMIT, ConnectionPool.IDLE_LIMIT, this);
      http2.start();
    }

    private void fail(String cause) {
      if (!over) {
        end();
        connection.abort();
        listener.handshakeFailed(cause);
      }
    }

    private void end() {
      over = true;
      timer.cancel();
    }
  }
}
