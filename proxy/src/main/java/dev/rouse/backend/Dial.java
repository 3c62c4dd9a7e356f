package dev.rouse.backend;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.endpoints.Address;
import dev.rouse.text.Durations;
import dev.rouse.wire.Loop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Iterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.xnio.IoFuture;
import org.xnio.IoUtils;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;

/**
 * One attempt to connect, to each address of the host in turn. It always reports in a later turn.
 */
final class Dial {
  private static final OptionMap SOCKET =
      OptionMap.create(Options.TCP_NODELAY, true, Options.KEEP_ALIVE, true);

  /** Timers run before the selector, so after a pause it gets one more look. */
  private static final Duration LAST_LOOK = Duration.ofMillis(10);

  private final Loop loop;
  private final Address address;
  private final Consumer<StreamConnection> onConnected;
  private final Consumer<String> onFailed;
  private @Nullable IoFuture<StreamConnection> attempt;
  private @Nullable Timer timer;
  private boolean over;

  Dial(
      Loop loop,
      Address address,
      Consumer<StreamConnection> onConnected,
      Consumer<String> onFailed) {
    this.loop = loop;
    this.address = address;
    this.onConnected = onConnected;
    this.onFailed = onFailed;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The handler takes both outcomes.
  void start(Resolver resolver, Duration timeout) {
    if (!timeout.isZero()) {
      Runnable giveUp = () -> fail("no connection within " + Durations.format(timeout));
      timer = loop.schedule(timeout, () -> timer = loop.schedule(LAST_LOOK, giveUp));
    }
    resolver
        .resolve(address.host())
        .whenCompleteAsync(
            (found, failure) -> {
              if (failure == null) {
                connect(found.iterator(), "the name has no address");
              } else {
                fail("the name cannot be resolved");
              }
            },
            loop);
  }

  private void connect(Iterator<InetAddress> candidates, String lastFailure) {
    if (over || !candidates.hasNext()) {
      fail(lastFailure);
      return;
    }
    InetSocketAddress target = new InetSocketAddress(candidates.next(), address.port());
    attempt = loop.thread().openStreamConnection(target, null, SOCKET);
    attempt.addNotifier(
        new IoFuture.HandlingNotifier<StreamConnection, Dial>() {
          @Override
          public void handleDone(StreamConnection connection, Dial dial) {
            loop.execute(() -> succeed(connection));
          }

          @Override
          public void handleFailed(IOException e, Dial dial) {
            loop.execute(() -> connect(candidates, String.valueOf(e.getMessage())));
          }
        },
        this);
  }

  private void succeed(StreamConnection connection) {
    if (end()) {
      onConnected.accept(connection);
    } else {
      IoUtils.safeClose(connection);
    }
  }

  private void fail(String cause) {
    if (end()) {
      if (attempt != null) {
        attempt.cancel();
      }
      onFailed.accept(cause);
    }
  }

  /** Whether this is the first outcome. */
  private boolean end() {
    if (timer != null) {
      timer.cancel();
    }
    boolean first = !over;
    over = true;
    return first;
  }
}
