package dev.rouse.transport;

import dev.rouse.admission.LiveRoute;
import dev.rouse.budget.Charge;
import dev.rouse.budget.MemoryHolder;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelOutputShutdownEvent;
import io.netty.channel.socket.ChannelOutputShutdownException;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A socket to a client or a replica, with or without TLS. It charges itself to the memory budget
 * and times itself out, except while it is lent to a request, which then does both.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
public final class Connection extends ChannelInboundHandlerAdapter implements MemoryHolder {
  private static final Logger LOG = Logger.getLogger(Connection.class.getName());

  /** Netty's objects and ours, and a share of the kernel's. */
  private static final int PLAIN_BYTES = 2560;

  /** Keys, a session, and room for one record that has not arrived whole. */
  private static final long TLS_BYTES = 24 * 1024;

  /** HTTP/2 writes no bodies beyond this, so more are answers that the peer leaves unread. */
  private static final int MOST_WHILE_READ = 256 * 1024;

  /** What is spoken on a connection. */
  public interface User {
    /** Bytes have arrived, there is room to write, or the connection has ended. */
    void changed();

    /** What it keeps beside the connection's buffers, such as part of a head. */
    default long memory() {
      return 0;
    }

    /** The last chance to tell the peer that the connection is about to be shed. */
    default void beforeShed() {}

    default void timedOut(Connection connection) {
      connection.close();
    }
  }

  private final Loop loop;
  private final SocketChannel channel;
  private final @Nullable SslHandler tls;
  private final ChannelHandlerContext context;
  private final SocketInput input;
  private final SocketOutput output;
  private final Charge charge;
  private User user = () -> {};
  private Activity activity = Activity.ACTIVE;
  private long sinceNanos;
  private long timeoutNanos = Long.MAX_VALUE;
  private boolean lent;
  private boolean stalled;
  private boolean passingOn;
  private boolean closed;
  private @Nullable IOException failure;

  /** Takes a channel that is registered with the loop. */
  public Connection(Loop loop, SocketChannel channel, @Nullable SslHandler tls, String peer) {
    this.loop = loop;
    this.channel = channel;
    this.tls = tls;
    // A replica may answer and close without reading on, and its answer must still be read.
    channel
        .config()
        .setAutoClose(false)
        .setAllocator(Loops.BUFFERS)
        .setRecvByteBufAllocator(loop.readSizes());
    if (tls != null) {
      CloseNotify.keepOutputOpen(tls.engine());
      channel.pipeline().addLast("tls", tls);
    }
    this.context = channel.pipeline().addLast("connection", this).lastContext();
    this.input = new SocketInput(channel.config(), loop.budget());
    this.output = new SocketOutput(loop, context, this::changed);
    this.charge = loop.ledger().open(this, peer, 1);
    settle();
  }

  public Loop loop() {
    return loop;
  }

  public SocketInput input() {
    return input;
  }

  public SocketOutput output() {
    return output;
  }

  public ChannelHandlerContext context() {
    return context;
  }

  /** Whether the TLS handshake has settled on HTTP/2. */
  public boolean choseHttp2() {
    return tls != null && ApplicationProtocolNames.HTTP_2.equals(tls.applicationProtocol());
  }

  public void use(User next) {
    user = next;
  }

  /** Says what the connection waits for now. Its user hears if that lasts too long. */
  public void await(Activity next, Duration timeout) {
    lent = false;
    activity = next;
    sinceNanos = loop.nanoTime();
    timeoutNanos = Loop.nanosOf(timeout);
    settle();
  }

  /** Until the next {@link #await}, a request accounts for the connection's memory. */
  public void lend() {
    lent = true;
    activity = Activity.ACTIVE;
    timeoutNanos = Long.MAX_VALUE;
    charge.set(0);
  }

  /** Counts its memory against that route, or with null against its peer again. */
  public void chargeTo(@Nullable LiveRoute route) {
    charge.assign(route);
  }

  /** Brings its charge up to date. */
  public void settle() {
    if (!lent) {
      charge.set(fixedBytes() + bufferedBytes() + user.memory());
    }
  }

  public long fixedBytes() {
    return PLAIN_BYTES + (tls == null ? 0 : TLS_BYTES);
  }

  public long bufferedBytes() {
    return input.memory() + output.memory();
  }

  /** From now on these handlers get all input, and the user only hears after each read. */
  public void passInputTo(ChannelHandler... handlers) {
    passingOn = true;
    channel.config().setAutoClose(true);
    channel.pipeline().addLast(handlers);
    if (!input.isEmpty()) {
      context.fireChannelRead(input.drain());
    }
  }

  /** Whether the end of the peer's input leaves the other direction open, as in a tunnel. */
  public void allowHalfClosure(boolean allowed) {
    channel.config().setAllowHalfClosure(allowed);
  }

  /** Tells the peer that nothing more will come, once the output has been flushed. */
  public void endOutput() {
    output.sendQueued();
    if (tls == null) {
      shutDownOutput();
    } else if (!closed) {
      tls.closeOutbound().addListener(sent -> shutDownOutput());
    }
  }

  /** Whether it is open with nothing to read. Costs a system call, but needs no event. */
  public boolean isUndisturbed() {
    return !closed && loop.transport().isUndisturbed(channel) && input.isEmpty();
  }

  /** What has arrived can still be read after this, until {@link #close}. */
  public boolean isClosed() {
    return closed;
  }

  /** Why it ended, unless the peer ended it properly. */
  public @Nullable IOException failure() {
    return failure;
  }

  /** Closes it properly and frees its buffers. Its user hears of that in a later turn. */
  public void close() {
    output.sendQueued();
    closeFrom(output.pending() == 0 ? context : null);
  }

  /** Closes it without TLS's goodbye, which would vouch for a body that ends with it. */
  public void abort() {
    closeFrom(null);
  }

  /** Closes it with a reset, which no peer can take for the proper end of a body. */
  public void reset() {
    if (channel.isActive()) {
      channel.config().setSoLinger(0);
    }
    abort();
  }

  @Override
  public void channelRead(ChannelHandlerContext ignored, Object message) {
    if (closed) {
      ReferenceCountUtil.release(message);
      return;
    }
    if (passingOn) {
      context.fireChannelRead(message);
    } else {
      input.add((ByteBuf) message);
    }
    user.changed();
    if (input.settle()) {
      // Again, so that a request charges what has stayed behind.
      user.changed();
    }
    settle();
    loop.ledger().enforce();
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext ignored) {
    if (passingOn) {
      context.fireChannelReadComplete();
    }
    if (tls != null && !input.isEnded() && CloseNotify.hasArrived(tls.engine())) {
      channel.pipeline().addFirst(new CloseNotify.Drain());
      inputEnded();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext ignored, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded();
    } else if (event instanceof ChannelOutputShutdownEvent) {
      output.fail();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext ignored, Throwable cause) {
    Throwable root = cause instanceof DecoderException ? cause.getCause() : cause;
    if (root instanceof ChannelOutputShutdownException) {
      output.fail();
      loop.execute(this::changed);
    } else if (root instanceof IOException broken) {
      fail(broken);
    } else {
      LOG.log(Level.SEVERE, "A connection failed", cause);
      fail(new IOException(cause));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext ignored) {
    markClosed();
    if (!lent) {
      input.discard();
    }
    if (passingOn) {
      context.fireChannelInactive();
    }
    user.changed();
  }

  /** Its streams may belong to many apps, so it is spared while its peer reads. */
  @Override
  public Activity activity() {
    boolean clogged = !lent && (stalled || output.pending() > MOST_WHILE_READ);
    return activity == Activity.ACTIVE && clogged ? Activity.WAITING : activity;
  }

  @Override
  public long progressNanos() {
    return sinceNanos;
  }

  /** None while it carries streams, so that those are cut before it is. */
  @Override
  public long stuckBytes() {
    return activity == Activity.ACTIVE ? 0 : fixedBytes() + bufferedBytes() + user.memory();
  }

  @Override
  public void shed() {
    output.sendQueued();
    user.beforeShed();
    abort();
  }

  @Override
  public void checkTimeouts(long nowNanos) {
    stalled = output.isStalled();
    if (nowNanos - sinceNanos >= timeoutNanos) {
      timeoutNanos = Long.MAX_VALUE;
      user.timedOut(this);
    } else if (input.isEnded() && loop.transport().hasFailed(channel)) {
      fail(new IOException("the peer has gone"));
    }
  }

  private void inputEnded() {
    output.sendQueued();
    input.end();
    if (channel.config().isAllowHalfClosure() && !channel.isOutputShutdown()) {
      changed();
    } else {
      context.close();
    }
  }

  private void shutDownOutput() {
    if (input.isEnded()) {
      socketEnd().close();
    } else {
      channel.shutdownOutput();
    }
  }

  private void changed() {
    user.changed();
    settle();
  }

  private void fail(IOException cause) {
    if (failure == null && !closed) {
      failure = cause;
    }
    markClosed();
    socketEnd().close();
  }

  private void closeFrom(@Nullable ChannelHandlerContext handler) {
    markClosed();
    input.discard();
    (handler == null ? socketEnd() : handler).close();
  }

  /** Closing from here passes TLS by, which would wait for a peer that may not be reading. */
  private ChannelHandlerContext socketEnd() {
    return Objects.requireNonNullElse(channel.pipeline().firstContext(), context);
  }

  private void markClosed() {
    closed = true;
    input.end();
    output.fail();
    charge.close();
  }
}
