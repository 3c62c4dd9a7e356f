package dev.rouse.admission;

import static dev.rouse.testing.TestRoute.key;

import dev.rouse.admission.WakeListener.Wake;
import dev.rouse.endpoints.Service;
import dev.rouse.endpoints.Services;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Settings;
import dev.rouse.testing.FakeClock;
import dev.rouse.testing.FakeLoop;
import dev.rouse.testing.TestRoute;
import dev.rouse.text.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The real admission logic on a fake loop and clock. Replicas are told apart by their ports. */
final class TestProxy {
  final FakeClock clock = new FakeClock();
  final FakeLoop loop = new FakeLoop(clock);
  final Services services = new Services(true);
  final LiveRoutes routes;
  final Interceptor interceptor;
  final List<WakeListener.Wake> wanted = new ArrayList<>();
  final List<Duration> coldStarts = new ArrayList<>();
  Documents documents = Documents.NONE;

  TestProxy() {
    this(Map.of());
  }

  TestProxy(Map<String, String> settings) {
    routes = new LiveRoutes(services, Settings.of(settings), clock, Runnable::run);
    interceptor = new Interceptor(routes, Settings.of(settings));
    routes.onWake(
        new WakeListener() {
          @Override
          public void wanted(ObjectKey route, Wake wake) {
            wanted.add(wake);
          }

          @Override
          public void woke(ObjectKey route, Wake wake, Duration took) {
            coldStarts.add(took);
          }
        });
  }

  void serve(TestRoute... served) {
    routes.replace(Stream.of(served).map(TestRoute::build).toList(), documents);
    advance("0s");
  }

  void ready(String service, int... ports) {
    List<Service.Endpoint> endpoints =
        IntStream.of(ports)
            .mapToObj(port -> new Service.Endpoint("127.0.0.1", Map.of("http", port)))
            .toList();
    services.put(
        new Service(key(service), List.of(new Service.Port("http", 80, "")), null, endpoints));
    advance("0s");
  }

  /** A GET of shop.test. */
  FakeExchange get(String path, String... headers) {
    return send("GET", "shop.test", path, headers);
  }

  List<FakeExchange> getMany(int count) {
    return Stream.generate(() -> get("/")).limit(count).toList();
  }

  FakeExchange send(String method, String host, String path, String... headers) {
    FakeExchange exchange = new FakeExchange(loop, method, host, path, headers);
    exchange.call = interceptor.accept(exchange);
    exchange.call.start();
    return exchange;
  }

  void advance(String duration) {
    loop.advance(Durations.parse(duration));
  }

  LiveRoute shop() {
    return routes.find(key("shop")).orElseThrow();
  }
}
