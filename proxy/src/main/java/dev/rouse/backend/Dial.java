package dev.rouse.backend;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.endpoints.Address;
import dev.rouse.text.Durations;
import dev.rouse.transport.Loop;
import dev.rouse.transport.SocketTransport;
import io.netty.channel.ChannelException;
import io.netty.channel.socket.SocketChannel;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to connect to a replica. If an address refuses or stays silent, the next is tried
 * beside it, and the first to answer wins. It always reports in a later turn.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each listener takes both outcomes.
final class Dial {
  /** How long an address has to itself. */
  private static final Duration HEAD_START = Duration.ofMillis(100);

  /** Timers may run before the sockets are polled, so after a pause they get one more poll. */
  private static final Duration LAST_POLL = Duration.ofMillis(10);

  private final Loop loop;
  private final Duration timeout;
  private final Consumer<SocketChannel> onConnected;
  private final ReplicaConnector.Listener listener;
  private final Deque<InetSocketAddress> untried = new ArrayDeque<>(2);
  private final List<SocketChannel> connecting = new ArrayList<>(1);
  private @Nullable Timer timer;
  private boolean over;

  /** A timeout of zero is off. */
  Dial(
      Loop loop,
      Duration timeout,
      Consumer<SocketChannel> onConnected,
      ReplicaConnector.Listener listener) {
    this.loop = loop;
    this.timeout = timeout;
    this.onConnected = onConnected;
    this.listener = listener;
  }

  /** Begins with the address that worked last time, if it is among them. */
  void start(Resolver resolver, List<Address> addresses, @Nullable InetSocketAddress lastGood) {
    awaitTimeout();
    resolver
        .resolve(addresses)
        .whenCompleteAsync(
            (found, failure) -> {
              if (failure == null) {
                untried.addAll(found);
                if (lastGood != null && untried.remove(lastGood)) {
                  untried.addFirst(lastGood);
                }
              }
              tryNext("the name cannot be resolved");
            },
            loop);
  }

  private void tryNext(String lastFailure) {
    InetSocketAddress target = over ? null : untried.poll();
    if (target == null) {
      if (connecting.isEmpty() && end()) {
        listener.refused(lastFailure);
      }
      return;
    }
    SocketChannel socket;
    try {
      socket = loop.transport().newSocket();
    } catch (ChannelException e) {
      tryNext(SocketTransport.describe(e));
      return;
    }
    connecting.add(socket);
    loop.budget().addSockets(1);
    if (untried.isEmpty()) {
      awaitTimeout();
    } else {
      setTimer(HEAD_START, () -> tryNext(lastFailure));
    }
    socket.config().setConnectTimeoutMillis(0);
    loop.register(socket);
    socket.connect(target).addListener(done -> attemptEnded(socket, done.cause()));
  }

  private void attemptEnded(SocketChannel socket, @Nullable Throwable failure) {
    if (!connecting.remove(socket)) {
      return;
    }
    loop.budget().addSockets(-1);
    if (failure != null) {
      socket.close();
      tryNext(SocketTransport.describe(failure));
    } else if (end()) {
      onConnected.accept(socket);
    }
  }

  private void awaitTimeout() {
    if (!timeout.isZero()) {
      setTimer(timeout, () -> setTimer(LAST_POLL, this::giveUp));
    }
  }

  private void giveUp() {
    if (end()) {
      listener.timedOut("no connection within " + Durations.format(timeout));
    }
  }

  private void setTimer(Duration delay, Runnable task) {
    if (timer != null) {
      timer.cancel();
    }
    timer = loop.schedule(delay, task);
  }

  /** Closes the attempts that are left, and says whether this is the first outcome. */
  private boolean end() {
    if (timer != null) {
      timer.cancel();
    }
    boolean first = !over;
    over = true;
    while (!connecting.isEmpty()) {
      loop.budget().addSockets(-1);
      connecting.remove(0).close();
    }
    return first;
  }
}
