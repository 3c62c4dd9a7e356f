package dev.rouse.edge;

import dev.rouse.relay.Relays;
import dev.rouse.settings.Settings;
import dev.rouse.wire.Loop;
import dev.rouse.wire.Loops;
import dev.rouse.wire.Wire;
import io.undertow.UndertowOptions;
import io.undertow.connector.ByteBufferPool;
import io.undertow.server.DefaultByteBufferPool;
import io.undertow.server.protocol.http.HttpOpenListener;
import io.undertow.util.ImmediatePooledByteBuffer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.xnio.ChannelListeners;
import org.xnio.IoUtils;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.channels.AcceptingChannel;

/** The listeners of the edge, and the connections that they have accepted. */
public final class Edge {
  private static final OptionMap SOCKET =
      OptionMap.builder()
          .set(Options.TCP_NODELAY, true)
          .set(Options.KEEP_ALIVE, true)
          .set(Options.REUSE_ADDRESSES, true)
          .set(Options.BACKLOG, 4096)
          .getMap();

  private static final int HEAD_BUFFER = 16 * 1024;
  private static final int MAX_HEADER_LINES = 1000;

  private final Loops loops;
  private final Relays relays;
  private final Limits limits;
  private final HttpOpenListener http1;
  private final Set<Http2Session> sessions = ConcurrentHashMap.newKeySet();
  private final List<AcceptingChannel<StreamConnection>> listeners = new CopyOnWriteArrayList<>();
  private volatile boolean draining;

  public Edge(Loops loops, Relays relays, Settings settings) {
    this.loops = loops;
    this.relays = relays;
    this.limits = Limits.of(settings);
    ByteBufferPool buffers = new DefaultByteBufferPool(true, HEAD_BUFFER, 64, 4);
    this.http1 = new HttpOpenListener(buffers, options(limits));
    http1.setRootHandler(new Http1Requests(loops, relays));
  }

  /**
   * Accepts connections there, and returns the port.
   *
   * @param layer gives each connection its TLS, or returns it as it is
   */
  public int listen(InetSocketAddress address, UnaryOperator<StreamConnection> layer)
      throws IOException {
    AcceptingChannel<StreamConnection> listener =
        loops
            .worker()
            .createStreamConnectionServer(
                address,
                ChannelListeners.openListenerAdapter(
                    (StreamConnection accepted) -> accept(accepted, layer)),
                SOCKET);
    listeners.add(listener);
    listener.resumeAccepts();
    return listener.getLocalAddress(InetSocketAddress.class).getPort();
  }

  /** Closes the ports, and tells HTTP/2 clients to open no more streams. */
  public void drain() {
    draining = true;
    listeners.forEach(IoUtils::safeClose);
    listeners.clear();
    sessions.forEach(Http2Session::drain);
  }

  private void accept(StreamConnection accepted, UnaryOperator<StreamConnection> layer) {
    Loop loop = loops.of(accepted);
    loop.execute(
        () -> {
          StreamConnection connection = layer.apply(accepted);
          Wire wire = new Wire(loop, connection);
          new Greeting(wire, () -> serveHttp1(wire, connection), () -> serveHttp2(wire, connection))
              .await(limits.headerTimeout());
        });
  }

  private void serveHttp1(Wire wire, StreamConnection connection) {
    TargetMask mask = new TargetMask(connection.getSourceChannel().getConduit());
    connection.getSourceChannel().setConduit(mask);
    http1.handleEvent(connection, new ImmediatePooledByteBuffer(mask.begin(wire.handOver())));
  }

  private void serveHttp2(Wire wire, StreamConnection connection) {
    Http2Session session =
        new Http2Session(wire, Origins.of(connection), relays, limits, sessions::remove);
    sessions.add(session);
    if (draining) {
      session.drain();
    }
  }

  private static OptionMap options(Limits limits) {
    return OptionMap.builder()
        .set(UndertowOptions.DECODE_URL, false)
        .set(UndertowOptions.ALLOW_UNESCAPED_CHARACTERS_IN_URL, true)
        .set(UndertowOptions.MAX_ENTITY_SIZE, -1L)
        .set(UndertowOptions.MAX_PARAMETERS, Integer.MAX_VALUE)
        .set(UndertowOptions.MAX_HEADERS, MAX_HEADER_LINES)
        .set(UndertowOptions.MAX_HEADER_SIZE, limits.hardHeaderBytes())
        .set(UndertowOptions.REQUEST_PARSE_TIMEOUT, millis(limits.headerTimeout()))
        .set(UndertowOptions.NO_REQUEST_TIMEOUT, millis(limits.idleTimeout()))
        .getMap();
  }

  private static int millis(Duration duration) {
    return (int) Math.min(duration.toMillis(), Integer.MAX_VALUE);
  }
}
