package dev.rouse.doors;

import static java.util.Objects.requireNonNull;

import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.budget.MemoryBudget;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.StartException;
import dev.rouse.listener.ProxyListener;
import dev.rouse.observe.Observers;
import dev.rouse.relay.Relays;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Setting;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.tls.Tls;
import dev.rouse.transport.Loop;
import dev.rouse.transport.Loops;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs the request path: the loops, the backend connections, and the edge if it is enabled. */
@Singleton
public final class Doors implements Part {
  private static final Logger LOG = Logger.getLogger(Doors.class.getName());
  private static final Duration DRAIN_CHECK = Duration.ofMillis(20);

  /** Far above a pause for garbage collection, or a turn of a loop under a flood. */
  private static final Duration STUCK_AFTER = Duration.ofSeconds(15);

  /** What a door needs to take a request. */
  public record Open(Loops loops, Relays relays) {}

  private final Settings settings;
  private final Interceptor interceptor;
  private final LiveRoutes routes;
  private final Clock clock;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private volatile @Nullable Open open;
  private @Nullable ProxyListener edge;

  @Inject
  public Doors(Settings settings, Interceptor interceptor, LiveRoutes routes, Clock clock) {
    this.settings = settings;
    this.interceptor = interceptor;
    this.routes = routes;
    this.clock = clock;
  }

  /** Null before the start, after the stop, and in a server that is no proxy. */
  public @Nullable Open open() {
    return open;
  }

  @Override
  public Stage stage() {
    return Stage.DOORS;
  }

  @Override
  public boolean enabled(Settings given) {
    return given.hasRole(Role.PROXY);
  }

  @Override
  public void start() throws IOException {
    Tls tls = new Tls(settings, routes);
    closers.push(tls::close);
    Observers observers = new Observers(settings, clock);
    closers.push(observers::close);
    Loops loops = new Loops(MemoryBudget.of(settings));
    closers.push(loops::close);
    Relays relays = new Relays(interceptor, loops, tls, observers, settings);
    closers.push(() -> cutAll(relays));
    open = new Open(loops, relays);
    LOG.info(
        "The proxy uses %s%s, with a memory budget of %d MiB."
            .formatted(
                loops.transport(),
                settings.get(TlsSettings.ENABLED) ? " and " + tls.library() : "",
                loops.budget().limit() >> 20));
    if (settings.get(ProxySettings.EDGE_ENABLED)) {
      edge = new ProxyListener(loops, relays, settings);
      listen(edge, ServerSettings.PROXY_PORT, null);
      if (settings.get(TlsSettings.ENABLED)) {
        listen(edge, ServerSettings.PROXY_TLS_PORT, tls);
      }
    }
  }

  @Override
  public Optional<String> notLive() {
    return Optional.ofNullable(open).flatMap(running -> running.loops().stuckFor(STUCK_AFTER));
  }

  @Override
  public void shuttingDown() {
    Open running = open;
    if (running != null) {
      running.relays().beginClosing();
    }
  }

  @Override
  public CompletableFuture<?> drain() {
    CompletableFuture<Void> drained = new CompletableFuture<>();
    if (edge != null) {
      edge.drain();
    }
    Loop loop = requireNonNull(open).loops().all().get(0);
    loop.execute(() -> awaitQuiet(loop, drained));
    return drained;
  }

  @Override
  public void stop() {
    open = null;
    if (edge != null) {
      edge.drain();
    }
    closers.forEach(Runnable::run);
    closers.clear();
  }

  /** The pause lets the last answers leave before the loops stop. */
  private static void cutAll(Relays relays) {
    relays
        .cutAll()
        .thenRunAsync(() -> {}, CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS))
        .completeOnTimeout(null, 2, TimeUnit.SECONDS)
        .join();
  }

  /** Waits first, so that a request that was accepted just now has come to be counted. */
  private void awaitQuiet(Loop loop, CompletableFuture<Void> drained) {
    loop.schedule(
        DRAIN_CHECK,
        () -> {
          if (interceptor.openRequests() == 0) {
            drained.complete(null);
          } else {
            awaitQuiet(loop, drained);
          }
        });
  }

  private void listen(ProxyListener on, Setting<Integer> setting, @Nullable Tls tls) {
    int port = settings.get(setting);
    try {
      on.listen(new InetSocketAddress(settings.get(ServerSettings.BIND_ADDRESS), port), tls);
    } catch (IOException e) {
      throw StartException.ofPorts(Map.of(setting, port), e);
    }
  }
}
