package dev.rouse.listener;

import dev.rouse.budget.MemoryBudget.Pressure;
import dev.rouse.budget.MemoryHolder.Activity;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.relay.Relays;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.transport.Connection;
import dev.rouse.transport.Loop;
import dev.rouse.transport.Loops;
import dev.rouse.transport.SocketTransport;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The ports that take traffic, and the connections that they have accepted. */
public final class ProxyListener {
  private static final Logger LOG = Logger.getLogger(ProxyListener.class.getName());
  private static final int BACKLOG = 4096;
  private static final Duration PAUSE = Duration.ofMillis(5);

  /** If two seconds of waiting bring no relief, a refusal is better than a longer wait. */
  private static final int MAX_PAUSES = 400;

  private static final Duration LEAST_UNACKNOWLEDGED_LIMIT = Duration.ofMinutes(1);

  private final Loops loops;
  private final Relays relays;
  private final Limits limits;
  private final Duration unacknowledgedLimit;
  private final Set<Http2ServerConnection> http2 = ConcurrentHashMap.newKeySet();
  private final List<Channel> ports = new CopyOnWriteArrayList<>();
  private volatile boolean draining;

  public ProxyListener(Loops loops, Relays relays, Settings settings) {
    this.loops = loops;
    this.relays = relays;
    this.limits = Limits.of(settings);
    this.unacknowledgedLimit =
        Collections.max(
            List.of(LEAST_UNACKNOWLEDGED_LIMIT, settings.get(ProxySettings.STALL_TIMEOUT)));
  }

  /** Accepts connections there, with TLS if it is given, and returns the port. */
  public int listen(InetSocketAddress address, @Nullable Tls tls) throws IOException {
    Loop loop = loops.all().get(0);
    ServerChannel port = loops.transport().newListener(unacknowledgedLimit);
    port.config().setOption(ChannelOption.SO_REUSEADDR, true);
    port.config().setOption(ChannelOption.SO_BACKLOG, BACKLOG);
    port.pipeline().addLast(new Acceptor(loop, tls));
    loop.register(port).syncUninterruptibly();
    ports.add(port);
    ChannelFuture bound = port.bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(SocketTransport.describe(bound.cause()));
    }
    return ((InetSocketAddress) port.localAddress()).getPort();
  }

  /** Closes the ports, and tells HTTP/2 clients to open no more streams. */
  public void drain() {
    draining = true;
    ports.forEach(port -> port.close().awaitUninterruptibly(1, TimeUnit.SECONDS));
    ports.clear();
    http2.forEach(Http2ServerConnection::drain);
  }

  private void serve(Loop loop, SocketChannel socket, @Nullable Tls tls) {
    loop.ledger().enforce();
    loop.budget().addSockets(-1);
    InetSocketAddress peer = socket.remoteAddress();
    if (peer == null || !loop.budget().admitsConnection()) {
      socket.unsafe().closeForcibly();
      return;
    }
    loop.transport().prepareAccepted(socket);
    if (!loop.register(socket).isSuccess()) {
      return;
    }
    Origin origin = new Origin(peer.getAddress().getHostAddress(), peer.getPort(), tls != null);
    Connection connection =
        new Connection(loop, socket, tls == null ? null : tls.fromClient(), origin.address());
    connection.use(
        new ProtocolDetector(
            connection,
            () -> new Http1ServerConnection(connection, origin, relays, limits).start(),
            () -> serveHttp2(connection, origin)));
    connection.await(Activity.EXPECTING, limits.headerTimeout());
  }

  private void serveHttp2(Connection connection, Origin origin) {
    var session = new Http2ServerConnection(connection, origin, relays, limits, http2::remove);
    http2.add(session);
    session.start();
    if (draining) {
      session.drain();
    }
  }

  /** Deals new connections out to the loops in turn. */
  private final class Acceptor extends ChannelInboundHandlerAdapter {
    private final Loop own;
    private final @Nullable Tls tls;
    private int turn;
    private int pauses;
    private boolean failing;

    Acceptor(Loop own, @Nullable Tls tls) {
      this.own = own;
      this.tls = tls;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object accepted) {
      failing = false;
      turn = (turn + 1) % loops.all().size();
      Loop loop = loops.all().get(turn);
      loop.budget().addSockets(1);
      loop.execute(() -> serve(loop, (SocketChannel) accepted, tls));
      if (!own.budget().isAbove(Pressure.CRITICAL)) {
        pauses = 0;
      } else if (pauses < MAX_PAUSES) {
        pause(context.channel().config());
      }
    }

    /** Most likely no descriptor is free. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!failing) {
        LOG.warning("No connection can be accepted for now: " + SocketTransport.describe(cause));
      }
      failing = true;
      pause(context.channel().config());
    }

    /** Clients wait in the kernel's queue meanwhile. */
    private void pause(ChannelConfig port) {
      if (port.isAutoRead()) {
        port.setAutoRead(false);
        own.schedule(PAUSE, () -> resumeIfRelieved(port));
      }
    }

    private void resumeIfRelieved(ChannelConfig port) {
      own.ledger().enforce();
      pauses = own.budget().isAbove(Pressure.CRITICAL) ? pauses + 1 : 0;
      if (pauses > 0 && pauses < MAX_PAUSES) {
        own.schedule(PAUSE, () -> resumeIfRelieved(port));
      } else {
        port.setAutoRead(true);
      }
    }
  }
}
