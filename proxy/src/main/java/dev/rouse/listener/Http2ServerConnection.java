package dev.rouse.listener;

import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.http2.H2Connection;
import dev.rouse.http2.H2Head;
import dev.rouse.http2.H2Stream;
import dev.rouse.relay.Relays;
import dev.rouse.transport.Connection;
import io.netty.handler.codec.http2.Http2Error;
import java.net.ProtocolException;
import java.util.function.Consumer;

/** A client's HTTP/2 connection: it relays each stream, and closes when idle too long. */
final class Http2ServerConnection implements H2Connection.Listener {
  private final Connection connection;
  private final Origin origin;
  private final Relays relays;
  private final Consumer<Http2ServerConnection> onClose;
  private final H2Connection http2;

  Http2ServerConnection(
      Connection connection,
      Origin origin,
      Relays relays,
      Limits limits,
      Consumer<Http2ServerConnection> onClose) {
    this.connection = connection;
    this.origin = origin;
    this.relays = relays;
    this.onClose = onClose;
    this.http2 =
        H2Connection.server(
            connection,
            limits.hardHeaderBytes(),
            limits.headerTimeout(),
            limits.idleTimeout(),
            this);
  }

  void start() {
    http2.start();
  }

  @Override
  public void opened(H2Stream stream, H2Head head) {
    try {
      relays.relay(new Http2ServerExchange(stream, connection, RequestHeads.of(head, origin)));
    } catch (ProtocolException e) {
      stream.reset(Http2Error.PROTOCOL_ERROR);
    }
  }

  @Override
  public void changed() {
    if (connection.isClosed()) {
      onClose.accept(this);
    }
  }

  /** Any thread may call this. */
  void drain() {
    connection.loop().execute(http2::closeGracefully);
  }
}
