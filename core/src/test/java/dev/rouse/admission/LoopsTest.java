package dev.rouse.admission;

import static dev.rouse.testing.TestRoute.route;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.Headers;
import dev.rouse.headers.LoopDetection;
import dev.rouse.headers.RequestHead;
import dev.rouse.settings.Settings;
import dev.rouse.testing.TestRoute;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LoopsTest {
  private static final int APPS = 70;
  private static final int ENDLESS = 1000;
  private static final RequestHead.Origin PEER = new RequestHead.Origin("10.0.0.1", 40_000, false);

  private final HeaderRules rules = new HeaderRules(Settings.of(Map.of()));

  /** Two pods, which a request reaches in turn. */
  private final TestProxy[] proxies = {new TestProxy(), new TestProxy()};

  @BeforeEach
  void serve() {
    for (TestProxy proxy : proxies) {
      proxy.serve(
          IntStream.range(0, APPS).mapToObj(n -> route("app" + n)).toArray(TestRoute[]::new));
      IntStream.range(0, APPS).forEach(n -> proxy.ready("app" + n, 8000));
    }
  }

  @Test
  void aRequestThatComesBackIsRefusedAfterAFewHops() {
    assertThat(forwards(ENDLESS, hop -> 0, fields -> {})).isEqualTo(6);
  }

  @Test
  void soIsOneWhoseIngressOverwritesWhereItCameFrom() {
    assertThat(forwards(ENDLESS, hop -> 0, fields -> fields.set("X-Forwarded-For", "10.0.0.2")))
        .isEqualTo(6);
    assertThat(forwards(ENDLESS, hop -> 0, fields -> fields.remove("X-Forwarded-For")))
        .isEqualTo(6);
    assertThat(forwards(ENDLESS, hop -> 0, fields -> fields.set("Connection", "X-Rouse-Hops")))
        .isEqualTo(6);
  }

  @Test
  void aLoopThatLosesOurHeaderEndsByItsForwardedFor() {
    assertThat(forwards(ENDLESS, hop -> 0, fields -> fields.remove(LoopDetection.HEADER)))
        .isEqualTo(192);
  }

  @Test
  void aLoopThroughAnyNumberOfRoutesEnds() {
    for (int routes = 1; routes <= APPS; routes++) {
      int length = routes;
      assertThat(forwards(ENDLESS, hop -> hop % length, fields -> {}))
          .isEqualTo(1 + Math.min(5 * routes, 64));
    }
  }

  @Test
  void aChainThatPassesNoAppMoreThanFiveTimesIsServed() {
    assertThat(forwards(64, hop -> hop, fields -> {})).isEqualTo(64);
    Random random = new Random(1);
    for (int round = 0; round < 20; round++) {
      int[] order = random.ints(0, 60).distinct().limit(60).map(n -> n / 5).toArray();
      assertThat(forwards(order.length, hop -> order[hop], fields -> {})).isEqualTo(order.length);
    }
  }

  @Test
  void theRefusalIsAnOutcomeOfItsRouteAndWakesNothing() {
    TestProxy cold = new TestProxy();
    cold.serve(route("shop"));
    String token = LoopDetection.tokenOf(TestRoute.key("shop"));
    String twice = token + "," + token;

    FakeExchange request =
        cold.get("/", "X-Rouse-Hops", twice, "x-rouse-hops", twice + ", other, " + token);

    assertThat(request.outcome()).isEqualTo("508 Loop Detected");
    assertThat(request.call.route()).contains(TestRoute.key("shop"));
    assertThat(cold.shop().outcomes().read()).map(Outcomes.Series::status).containsExactly(508);
    assertThat(cold.shop().counts().inFlight()).isZero();
    assertThat(cold.wanted).isEmpty();
  }

  @Test
  void onlyARequestThatHasPassedAProxyGetsTheHeader() {
    Headers fields = new Headers();
    assertThat(rules.toBackend(head("a", "/", fields)).all(LoopDetection.HEADER)).isEmpty();

    fields.add("x-forwarded-port", "443");
    assertThat(rules.toBackend(head("a", "/", fields)).all(LoopDetection.HEADER)).hasSize(1);
  }

  /** Sends what one hop forwards on to the next, on a path that grows, and counts the hops. */
  private int forwards(int most, IntUnaryOperator appAtHop, Consumer<Headers> ingress) {
    Headers fields = new Headers();
    for (int hop = 0; hop < most; hop++) {
      RequestHead head =
          head("app" + appAtHop.applyAsInt(hop) + ".test", "/a".repeat(hop + 1), fields);
      FakeExchange exchange = proxies[hop % 2].send("GET", head.host(), head.path(), flat(fields));
      if (exchange.forwards.isEmpty()) {
        assertThat(exchange.outcome()).isEqualTo("508 Loop Detected");
        return hop;
      }
      fields = rules.toBackend(head, exchange.lastForward());
      ingress.accept(fields);
    }
    return most;
  }

  private static RequestHead head(String host, String path, Headers fields) {
    return RequestHead.of("GET", host, path, RequestHead.HTTP_1_1, fields, 0, PEER);
  }

  private static String[] flat(Headers fields) {
    return IntStream.range(0, 2 * fields.size())
        .mapToObj(i -> i % 2 == 0 ? fields.name(i / 2) : fields.value(i / 2))
        .toArray(String[]::new);
  }
}
