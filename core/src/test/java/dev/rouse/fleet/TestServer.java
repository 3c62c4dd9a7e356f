package dev.rouse.fleet;

import dev.rouse.admission.Call;
import dev.rouse.admission.EventLoop;
import dev.rouse.admission.Exchange;
import dev.rouse.admission.Forward;
import dev.rouse.admission.Interceptor;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.demand.Demand;
import dev.rouse.demand.Demands;
import dev.rouse.endpoints.Address;
import dev.rouse.pages.Reply;
import dev.rouse.platform.Fleet;
import dev.rouse.settings.Settings;
import dev.rouse.testing.TestRequest;
import dev.rouse.testing.TestRoute;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One replica of a {@link TestFleet}: the real beans, with method calls for a network. */
public final class TestServer {
  /** How its admin port treats the scalers. */
  public enum Network {
    ANSWERS,
    REFUSES,
    HANGS
  }

  public final Settings settings;
  public final LiveRoutes routes;
  public final Catalog catalog;
  public final Demands demands;
  public final WakeRelay relay;
  public final PollStatistics statistics = new PollStatistics();
  public Network network = Network.ANSWERS;
  public boolean ready = true;
  public String onlyNamespace = "";

  final String roles;
  final Address address;
  final FleetEndpoint endpoint;
  final Collector collector;
  final List<CompletableFuture<byte[]>> hanging = new ArrayList<>();

  private final TestFleet fleet;
  private final Interceptor interceptor;

  TestServer(TestFleet fleet, String roles, Address address) {
    this.fleet = fleet;
    this.roles = roles;
    this.address = address;
    settings = Settings.of(Map.of("ROUSE_ROLES", roles));
    routes = new LiveRoutes(fleet.services, settings, fleet.clock, Runnable::run);
    catalog = new Catalog(routes);
    demands = new Demands(routes, fleet.clock);
    interceptor = new Interceptor(routes, settings);
    Ledger ledger = new Ledger(routes, fleet.clock);
    WakeFeed feed = new WakeFeed(ledger, fleet.clock);
    endpoint = new FleetEndpoint(routes, ledger, feed, fleet.clock);
    collector =
        new Collector(
            routes,
            ledger,
            feed,
            demands,
            statistics,
            this::view,
            this::link,
            settings,
            fleet.clock);
    relay = new WakeRelay(endpoint, collector, settings, fleet.clock);
  }

  public Demand demand(String route) {
    return demands.of(routes.find(TestRoute.key(route)).orElseThrow());
  }

  /** Begins a request to NAME.test, which stays open until its call is finished. */
  public Call open(String route, String... headers) {
    Client client = new Client(route + ".test", headers);
    client.call = interceptor.accept(client);
    client.call.start();
    return client.call;
  }

  /** Requests that are over at once. */
  public void request(String route, int times, String... headers) {
    for (int i = 0; i < times; i++) {
      open(route, headers).finished();
    }
  }

  private Fleet view() {
    return new Fleet() {
      @Override
      public List<Peer> proxies() {
        return fleet.peersOf(address);
      }

      @Override
      public boolean isLeader() {
        return true;
      }
    };
  }

  private Link link(Address peer) {
    return new Link() {
      @Override
      public CompletableFuture<byte[]> get(String pathAndQuery, Duration timeout) {
        String[] parts = pathAndQuery.split("\\?", 2);
        return fleet.byAddress.get(peer).receive("GET", parts[0], parts[1], new byte[0]);
      }

      @Override
      public CompletableFuture<byte[]> post(String path, byte[] json, Duration timeout) {
        return fleet.byAddress.get(peer).receive("POST", path, "", json);
      }
    };
  }

  private CompletableFuture<byte[]> receive(String method, String path, String query, byte[] body) {
    if (network == Network.REFUSES) {
      return CompletableFuture.failedFuture(new ConnectException());
    }
    if (network == Network.HANGS) {
      hanging.add(new CompletableFuture<>());
      return hanging.get(hanging.size() - 1);
    }
    return endpoint
        .answer(method, path, query, body, Runnable::run)
        .thenCompose(
            answer ->
                answer.status() == 200
                    ? CompletableFuture.completedFuture(answer.json())
                    : CompletableFuture.failedFuture(new IOException("" + answer.status())));
  }

  /** A door whose loop runs tasks at once and no timers. */
  private final class Client extends TestRequest implements Exchange, EventLoop {
    Call call;

    Client(String host, String... headers) {
      super("GET", host, "/cart", headers);
    }

    @Override
    public EventLoop loop() {
      return this;
    }

    @Override
    public void reply(Reply reply) {
      call.finished();
    }

    @Override
    public void hold() {}

    @Override
    public void forward(Forward forward) {
      call.connected();
      call.requestSent();
      call.responseStarted(200);
    }

    @Override
    public void cancelForward() {}

    @Override
    public void abort() {}

    @Override
    public boolean isBodyConsumed() {
      return false;
    }

    @Override
    public void execute(Runnable task) {
      task.run();
    }

    @Override
    public EventLoop.Timer schedule(Duration delay, Runnable task) {
      return () -> {};
    }

    @Override
    public long nanoTime() {
      return fleet.clock.millis() * 1_000_000;
    }
  }
}
