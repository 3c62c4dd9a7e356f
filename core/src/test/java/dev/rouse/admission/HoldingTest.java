package dev.rouse.admission;

import static dev.rouse.testing.TestRoute.route;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.admission.Forward.ColdStartHeader;
import dev.rouse.route.ColdStart;
import dev.rouse.route.Documents;
import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import dev.rouse.route.ServicePort;
import dev.rouse.testing.TestRoute;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HoldingTest {
  private final TestProxy proxy = new TestProxy();

  @Test
  void holdsAColdRequestAndForwardsItTheMomentAReplicaIsReady() {
    proxy.serve(route("shop"));
    FakeExchange request = proxy.get("/cart", "User-Agent", "curl");
    proxy.advance("1h");
    assertThat(request.outcome()).isEqualTo("held");
    assertThat(proxy.shop().counts()).isEqualTo(new Counts(1, 1));

    proxy.ready("shop", 1);

    assertThat(request.lastForward().coldStart()).isEqualTo(ColdStartHeader.TRUE);
    assertThat(proxy.get("/").lastForward().coldStart()).isEqualTo(ColdStartHeader.FALSE);
    assertThat(proxy.coldStarts).containsExactly(Duration.ofHours(1));
  }

  @Test
  void asksForAWakeWithinTheFirstRequestAndNotOncePerRequest() {
    proxy.serve(route("shop"));

    proxy.get("/cart", "User-Agent", "curl");
    proxy.getMany(100);

    assertThat(proxy.wanted)
        .containsExactly(new WakeListener.Wake(proxy.clock.instant(), "GET", "/cart", "curl"));
  }

  @Test
  void aWakeThatEveryoneGaveUpOnIsNotChargedToTheNext() {
    proxy.serve(route("shop"));
    proxy.get("/first").leave();
    proxy.advance("1h");

    proxy.get("/second");
    proxy.advance("2s");
    proxy.ready("shop", 1);

    assertThat(proxy.coldStarts).containsExactly(Duration.ofSeconds(2));
  }

  @Test
  void leavesOutTheColdStartHeaderWhenItIsSwitchedOff() {
    TestProxy quiet = new TestProxy(Map.of("KEDA_HTTP_ENABLE_COLD_START_HEADER", "false"));
    quiet.serve(route("shop"));
    quiet.ready("shop", 1);

    assertThat(quiet.get("/").lastForward().coldStart()).isEqualTo(ColdStartHeader.ABSENT);
  }

  @Test
  void refusesTheExcessAtOnceAndLeavesOtherRoutesAlone() {
    proxy.serve(
        route("shop").coldStart(new ColdStart(null, null, 100, ColdStart.Overflow.REJECT)),
        route("blog"));

    List<FakeExchange> requests = proxy.getMany(5000);

    assertThat(requests.subList(0, 100)).extracting(FakeExchange::outcome).containsOnly("held");
    assertThat(requests.subList(100, 5000))
        .extracting(FakeExchange::outcome)
        .containsOnly("503 Service Unavailable");
    assertThat(requests.get(100).reply.headers()).containsKey("Retry-After");
    assertThat(proxy.shop().rejections()).isEqualTo(4900);
    assertThat(proxy.send("GET", "blog.test", "/").outcome()).isEqualTo("held");
  }

  @Test
  void boundsAllRoutesTogetherEvenWhenEachIsUnlimited() {
    TestProxy small =
        new TestProxy(
            Map.of(
                "ROUSE_MAX_PENDING_REQUESTS",
                "2",
                "KEDA_HTTP_COLD_START_MAX_PENDING_REQUESTS",
                "0"));
    small.serve(route("shop"), route("blog"));
    List<FakeExchange> held = small.getMany(2);
    assertThat(small.send("GET", "blog.test", "/").outcome()).startsWith("503");

    held.get(0).leave();

    assertThat(small.send("GET", "blog.test", "/").outcome()).isEqualTo("held");
  }

  @Test
  void zeroLiftsTheLimitOfAllRoutes() {
    TestProxy unlimited = new TestProxy(Map.of("ROUSE_MAX_PENDING_REQUESTS", "0"));
    unlimited.serve(route("shop"));

    assertThat(unlimited.get("/").outcome()).isEqualTo("held");
  }

  @Test
  void aClientThatLeavesIsUncountedAndNeverForwarded() {
    proxy.serve(route("shop"));
    FakeExchange request = proxy.get("/");

    request.leave();
    proxy.ready("shop", 1);

    assertThat(request.forwards).isEmpty();
    assertThat(proxy.shop().counts()).isEqualTo(new Counts(0, 1));
    assertThat(proxy.loop.pendingTasks()).isZero();
  }

  @Test
  void anEditKeepsHeldRequestsAndCounts() {
    proxy.serve(route("shop"));
    FakeExchange request = proxy.get("/");
    proxy.ready("next", 2);

    proxy.serve(route("shop").target(new ServicePort.Named("next", "http")));

    assertThat(request.port()).isEqualTo(2);
    assertThat(proxy.shop().counts()).isEqualTo(new Counts(1, 1));
  }

  @Test
  void aServiceRenamedTogetherWithItsRouteCostsNoRequest() {
    TestRoute blog = route("blog");
    proxy.serve(route("shop").target(new ServicePort.Named("old", "http")), blog);
    proxy.ready("old", 1);
    Route renamed = route("shop").target(new ServicePort.Named("new", "http")).build();
    List<FakeExchange> requests = new ArrayList<>();

    proxy.routes.replace(
        List.of(renamed, blog.build()),
        Documents.NONE,
        () -> {
          proxy.services.remove(TestRoute.key("old"));
          requests.add(proxy.get("/"));
          requests.add(proxy.send("GET", "blog.test", "/"));
          proxy.ready("new", 2);
          proxy.ready("blog", 3);
        });
    proxy.advance("0s");

    assertThat(requests).extracting(FakeExchange::port).containsExactly(2, 3);
  }

  @Test
  void theRequestsOfARemovedRouteAreRoutedAfresh() {
    proxy.serve(route("shop"), route("blog"));
    FakeExchange inherited = proxy.get("/");
    FakeExchange orphaned = proxy.send("GET", "blog.test", "/");
    proxy.ready("renamed", 3);

    proxy.serve(route("renamed").rules(new Rule(List.of("shop.test"), List.of(), List.of())));

    assertThat(inherited.port()).isEqualTo(3);
    assertThat(orphaned.outcome()).isEqualTo("404 Not Found");
  }

  @Test
  void asksClientsToRetryUntilTheRoutesAreLoaded() {
    assertThat(proxy.get("/").outcome()).startsWith("503");
  }

  @Test
  void aPortNameThatNoServiceHasIsAnUncountedError() {
    proxy.ready("shop", 1);
    proxy.serve(route("shop").target(new ServicePort.Named("shop", "web")));

    assertThat(proxy.get("/").outcome()).startsWith("500");
    assertThat(proxy.shop().counts().requests()).isZero();
    assertThat(proxy.shop().problems()).singleElement().asString().contains("shop:web");
  }
}
