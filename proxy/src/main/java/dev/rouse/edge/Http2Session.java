package dev.rouse.edge;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.http2.H2Connection;
import dev.rouse.http2.H2Stream;
import dev.rouse.relay.Relays;
import dev.rouse.wire.Loop;
import dev.rouse.wire.Wire;
import java.util.function.Consumer;

/** One client's HTTP/2 connection: it relays each stream, and closes when idle too long. */
final class Http2Session implements H2Connection.Listener {
  private final Loop loop;
  private final Origin origin;
  private final Relays relays;
  private final Limits limits;
  private final Consumer<Http2Session> onClose;
  private final H2Connection connection;
  private Timer timer;

  Http2Session(
      Wire wire, Origin origin, Relays relays, Limits limits, Consumer<Http2Session> onClose) {
    this.loop = wire.loop();
    this.origin = origin;
    this.relays = relays;
    this.limits = limits;
    this.onClose = onClose;
    this.connection =
        H2Connection.server(wire, limits.hardHeaderBytes(), limits.headerTimeout(), this);
    this.timer = loop.schedule(limits.headerTimeout(), connection::close);
  }

  @Override
  public void opened(H2Stream stream) {
    timer.cancel();
    Http2Client.of(stream, loop, origin).ifPresentOrElse(relays::relay, stream::abort);
  }

  @Override
  public void changed() {
    timer.cancel();
    if (connection.isClosed()) {
      onClose.accept(this);
    } else if (connection.isIdle()) {
      timer = loop.schedule(limits.idleTimeout(), this::retire);
    }
  }

  /** Any thread may call this. */
  void drain() {
    loop.execute(connection::closeGracefully);
  }

  private void retire() {
    connection.closeGracefully();
    timer = loop.schedule(limits.headerTimeout(), connection::close);
  }
}
