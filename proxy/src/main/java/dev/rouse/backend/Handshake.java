package dev.rouse.backend;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.http1.ResponseParser;
import dev.rouse.http2.H2Connection;
import dev.rouse.tls.Tls;
import dev.rouse.wire.Wire;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.xnio.ssl.SslConnection;

/** Takes a new connection through TLS and the HTTP/2 greeting, as far as its protocol has them. */
final class Handshake implements H2Connection.Listener {
  /** Far above the connect timeout, since a replica that has just started is slow at this. */
  private static final Duration LIMIT = Duration.ofSeconds(10);

  private final Pool pool;
  private final Booking booking;
  private final Wire wire;
  private final Timer timer;
  private @Nullable H2Connection http2;
  private boolean over;

  Handshake(Pool pool, Booking booking, Wire wire) {
    this.pool = pool;
    this.booking = booking;
    this.wire = wire;
    this.timer =
        wire.loop().schedule(LIMIT, () -> fail("no handshake within " + LIMIT.toSeconds() + "s"));
  }

  void overTls(SslConnection connection, Tls tls) {
    connection
        .getHandshakeSetter()
        .set(done -> wire.loop().execute(() -> secured(Tls.choseHttp2(connection))));
    try {
      connection.startHandshake();
      wire.listen(() -> driveTls(connection, tls));
    } catch (IOException e) {
      fail("TLS failed: " + e.getMessage());
    }
  }

  void inClear() {
    wire.listen(() -> {});
    greet();
  }

  @Override
  public void changed() {
    H2Connection connection = requireNonNull(http2);
    if (over) {
      pool.changed(connection);
    } else if (connection.isClosed()) {
      fail("the replica does not speak HTTP/2");
    } else if (connection.isGreeted()) {
      end();
      pool.established(connection, booking);
    }
  }

  /** Reading is what moves a handshake on. */
  private void driveTls(SslConnection connection, Tls tls) {
    String cause = "the replica closed the connection";
    try {
      wire.fill();
      if (!wire.isEnded() && !wire.isClosed()) {
        return;
      }
    } catch (IOException e) {
      cause = String.valueOf(e.getMessage());
    }
    fail("TLS failed: " + tls.refusal(connection).orElse(cause));
  }

  private void secured(boolean choseHttp2) {
    if (over || http2 != null) {
      return;
    }
    if (choseHttp2) {
      greet();
    } else {
      end();
      pool.established(wire, booking);
    }
  }

  private void greet() {
    http2 = H2Connection.client(wire, ResponseParser.MAX_HEAD_BYTES, this);
  }

  private void fail(String cause) {
    if (!over) {
      end();
      if (http2 != null) {
        http2.close();
      }
      wire.close();
      pool.failed(booking, waiting -> waiting.handshakeFailed(cause));
    }
  }

  private void end() {
    over = true;
    timer.cancel();
  }
}
