package dev.rouse.fleet;

import static dev.rouse.fleet.TestFleet.route;
import static dev.rouse.testing.TestRoute.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rouse.admission.Call;
import dev.rouse.admission.Counts;
import dev.rouse.demand.Coverage;
import dev.rouse.demand.Demand;
import dev.rouse.endpoints.Address;
import dev.rouse.fleet.TestServer.Network;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CollectorTest {
  private static final String RATE = "requestRate: {targetValue: 10, window: 10s}";
  private static final String CONCURRENCY = "concurrency: {targetValue: 10}";

  private final TestFleet fleet = new TestFleet();
  private final TestServer scaler = fleet.start("control");
  private final TestServer one = fleet.start("proxy");
  private final TestServer two = fleet.start("proxy");
  private final List<String> wanted = new ArrayList<>();

  @BeforeEach
  void settle() {
    fleet.apply(route("shop", RATE, "") + route("blog", CONCURRENCY, ""));
    fleet.ready("shop", 1);
    scaler.demands.listen((route, wake, via) -> wanted.add(route.name() + " " + wake.method()));
    fleet.run(ofSeconds(60));
  }

  @Test
  void sumsShortRequestsOverProxies() {
    one.request("shop", 300);
    two.request("shop", 700);
    fleet.tick();
    assertThat(scaler.demand("shop").rate()).isEqualTo(100);
    assertThat(scaler.demands.totals(key("shop")).statuses()).isEqualTo(Map.of(200, 1000L));
  }

  @ParameterizedTest
  @CsvSource({"default, 1", "elsewhere, 0"})
  void aNamespacesOwnProxyCountsForThatNamespaceAlone(String namespace, int counted) {
    TestServer own = fleet.start("proxy");
    own.onlyNamespace = namespace;
    fleet.tick();
    own.open("blog");
    fleet.tick();
    assertThat(scaler.demand("blog").inFlight()).isEqualTo(counted);
    assertThat(wanted).hasSize(counted);
  }

  @Test
  void aBypassedRouteStaysActiveWithoutAnyProxy() {
    fleet.stop(one);
    fleet.stop(two);
    scaler.demands.keepActive("default", Set.of(key("blog")));
    assertThat(scaler.demand("blog").active()).isTrue();
    fleet.run(ofSeconds(60));
    assertThat(scaler.demand("blog").active()).isTrue();
    assertThat(scaler.demand("shop").active()).isFalse();

    scaler.demands.keepActive("default", Set.of());
    fleet.run(ofSeconds(2));
    assertThat(scaler.demand("blog").active()).isFalse();
  }

  @Test
  void aColdRequestReachesEveryScalerBeforeAnyTick() {
    TestServer other = fleet.start("control");
    two.open("blog");
    assertThat(wanted).containsExactly("blog GET");
    assertThat(scaler.demand("blog").active()).isTrue();
    assertThat(other.demand("blog").active()).isTrue();
  }

  @Test
  void aRequestBetweenTwoTicksIsActiveForAMoment() {
    fleet.ready("blog", 1);
    one.request("blog", 1);
    fleet.tick();
    assertThat(scaler.demand("blog").active()).isTrue();
    fleet.run(ofSeconds(1));
    assertThat(scaler.demand("blog").active()).isFalse();
  }

  @Test
  void heldRequestsAreInFlightToo() {
    one.open("blog");
    two.open("blog");
    fleet.tick();
    assertThat(scaler.demand("blog")).matches(d -> d.inFlight() == 2 && d.held() == 2);
  }

  @Test
  void aLongDownloadKeepsARateRouteActive() {
    Call download = one.open("shop");
    fleet.run(ofSeconds(60));
    assertThat(scaler.demand("shop")).matches(demand -> demand.active() && demand.rate() == 0);
    download.finished();
    fleet.run(ofSeconds(2));
    assertThat(scaler.demand("shop").active()).isFalse();
  }

  @Test
  void oneRequestIsActiveHoweverLongTheWindow() {
    fleet.apply(route("shop", "requestRate: {targetValue: 10, window: 1h}", ""));
    fleet.tick();
    fleet.clock.advance(Duration.ofHours(5));
    fleet.tick();
    one.request("shop", 1);
    fleet.run(ofSeconds(30));
    assertThat(scaler.demand("shop")).matches(demand -> demand.active() && demand.rate() < 0.001);
  }

  @ParameterizedTest
  @EnumSource(names = {"REFUSES", "HANGS"})
  void aSilentProxyKeepsItsLastValuesAndReturnsWithoutASpike(Network fault) {
    one.open("shop");
    steady(one, 20);
    one.network = fault;
    steady(one, 60);
    Demand stale = scaler.demand("shop");
    assertThat(stale.coverage()).isEqualTo(Coverage.STALE);
    assertThat(stale.inFlight()).isEqualTo(1);
    assertThat(stale.rate()).isBetween(60.0, 101.0);
    two.open("blog");
    assertThat(wanted).containsExactly("blog GET");

    one.network = Network.ANSWERS;
    one.hanging.forEach(poll -> poll.completeExceptionally(new TimeoutException()));
    steady(one, 1);
    assertThat(scaler.demand("shop").coverage()).isEqualTo(Coverage.COMPLETE);
    assertThat(scaler.demand("shop").rate()).isCloseTo(100, within(1.0));
    assertThat(scaler.statistics.read().errors()).isPositive();
  }

  @Test
  void aRestartedProxyCountsFromZeroAndItsOpenRequestsAreGone() {
    one.open("shop");
    one.request("shop", 5000);
    fleet.run(ofSeconds(20));
    fleet.restart(one).request("shop", 30);
    fleet.tick();
    assertThat(scaler.demand("shop")).matches(d -> d.inFlight() == 0 && d.rate() == 3);
  }

  @Test
  void aRestartedScalerSeesNoSpikeAndNoFalseIdleness() {
    one.request("shop", 5000);
    fleet.run(ofSeconds(3));
    TestServer fresh = fleet.restart(scaler);
    assertThat(fresh.demand("shop").coverage()).isEqualTo(Coverage.UNKNOWN);
    assertThat(fresh.collector.notReady()).isPresent();
    fleet.run(ofSeconds(2));
    assertThat(fresh.collector.notReady()).isEmpty();
    assertThat(fresh.demand("shop")).matches(demand -> demand.active() && demand.rate() == 0);
    assertThat(fresh.demand("blog").active()).isFalse();
    fleet.run(ofSeconds(10));
    assertThat(fresh.demand("shop").active()).isFalse();
  }

  @Test
  void aDrainingProxyCountsUntilItIsGone() {
    one.open("shop");
    one.ready = false;
    fleet.run(ofSeconds(30));
    assertThat(scaler.demand("shop").inFlight()).isEqualTo(1);
    one.network = Network.REFUSES;
    fleet.run(ofSeconds(12));
    assertThat(scaler.demand("shop"))
        .matches(demand -> demand.inFlight() == 0 && demand.coverage() == Coverage.COMPLETE);
  }

  @Test
  void aProxyListedTwiceCountsOnce() {
    fleet.byAddress.put(new Address("::1", 1), one);
    fleet.run(ofSeconds(2));
    one.open("shop");
    fleet.tick();
    assertThat(scaler.demand("shop").inFlight()).isEqualTo(1);
  }

  @Test
  void aRouteThatIsDeletedWhileBusyAndCreatedAgainStartsAfresh() {
    one.open("shop");
    fleet.run(ofSeconds(20));
    fleet.apply("");
    fleet.apply(route("shop", RATE, ""));
    one.request("shop", 10);
    fleet.tick();
    assertThat(scaler.demand("shop")).matches(d -> d.inFlight() == 0 && d.rate() == 1);
  }

  @Test
  void withNoProxyNothingIsKnown() {
    fleet.stop(one);
    fleet.stop(two);
    fleet.tick();
    assertThat(scaler.demand("shop").coverage()).isEqualTo(Coverage.UNKNOWN);
  }

  @Test
  void inMaintenanceOnlyBypassingRequestsAreDemand() {
    one.request("shop", 100);
    fleet.tick();
    String closed =
        "rouse.dev/maintenancePageEnabled: 'true', rouse.dev/maintenanceBypassSecretRef: key";
    String secret =
        "---\n{apiVersion: v1, kind: Secret, metadata: {name: key}, stringData: {token: open}}";
    fleet.apply(route("shop", RATE, closed) + secret);
    one.request("shop", 50);
    fleet.tick();
    assertThat(scaler.demand("shop")).matches(demand -> !demand.active() && demand.rate() == 0);
    one.request("shop", 20, "X-Rouse-Maintenance-Bypass", "open");
    fleet.tick();
    assertThat(scaler.demand("shop")).matches(demand -> demand.active() && demand.rate() == 2);
  }

  @Test
  void aChainWakesTogetherAndItsCycleStillSleeps() {
    fleet.apply(
        route("a", CONCURRENCY, "rouse.dev/wakes: b")
            + route("b", CONCURRENCY, "rouse.dev/wakes: 'c, a'")
            + route("c", CONCURRENCY, ""));
    Call call = one.open("a");
    assertThat(wanted).containsExactly("a GET", "b GET", "c GET");
    fleet.run(ofSeconds(5));
    assertThat(scaler.demand("c")).matches(demand -> demand.active() && demand.inFlight() == 0);
    call.finished();
    fleet.run(ofSeconds(2));
    assertThat(List.of("a", "b", "c")).noneMatch(name -> scaler.demand(name).active());
    one.open("c");
    assertThat(scaler.demand("a").active()).isFalse();
  }

  @Test
  void aWakeFromOneConsoleReachesTheOtherScalersThroughAProxyThatAnswers() {
    TestServer console = fleet.start("console");
    one.network = Network.REFUSES;
    console.relay.wake(key("blog"), "admin");
    assertThat(wanted).containsExactly("blog WAKE");
  }

  @Test
  void anOutsideProxyHeardByOneScalerCountsOnAllUntilItFallsSilent() {
    TestServer other = fleet.start("control");
    other.relay.outside("envoy", Map.of(key("shop"), new Counts(4, 50)));
    fleet.tick();
    assertThat(scaler.demand("shop")).matches(d -> d.inFlight() == 4 && d.rate() == 5);
    fleet.run(Ledger.OUTSIDE_EXPIRY.plusSeconds(1));
    assertThat(scaler.demand("shop").inFlight()).isZero();
  }

  @Test
  void anOutsideProxysOpenRequestsCountOnceAsTheFleetGrows() {
    for (int i = 0; i < 10; i++) {
      scaler.relay.outside("envoy", Map.of(key("shop"), new Counts(4, 0)));
      fleet.start("proxy");
      fleet.tick();
    }
    assertThat(scaler.demand("shop").inFlight()).isEqualTo(4);
  }

  @Test
  void idleRoutesAreNotSentAgain() throws IOException {
    one.request("shop", 1);
    Messages.Report first =
        Messages.read(ask("GET", Messages.COUNTS, "", "").json(), Messages.Report.class);
    byte[] second = ask("GET", Messages.COUNTS, first.cursor().query(), "").json();
    assertThat(first.routes()).hasSize(1);
    assertThat(Messages.read(second, Messages.Report.class).routes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "null", "{}", "[1", "{\"source\":\"x\",\"routes\":[null]}"})
  void aMalformedMessageIsRefused(String body) {
    assertThat(ask("POST", Messages.OUTSIDE, "", body).status()).isEqualTo(400);
    assertThat(ask("POST", Messages.WAKES, "", body).status()).isEqualTo(400);
  }

  private FleetEndpoint.Answer ask(String method, String path, String query, String body) {
    return one.endpoint.answer(method, path, query, body.getBytes(UTF_8), Runnable::run).join();
  }

  /** A hundred requests a second. */
  private void steady(TestServer proxy, int seconds) {
    for (int i = 0; i < seconds * 2; i++) {
      proxy.request("shop", 50);
      fleet.tick();
    }
  }
}
