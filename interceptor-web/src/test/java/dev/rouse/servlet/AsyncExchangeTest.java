package dev.rouse.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real container cannot be made to fail at a chosen moment, so this one only notes its calls. */
class AsyncExchangeTest {
  private final List<String> calls = new CopyOnWriteArrayList<>();
  private final AsyncContext async = recording(AsyncContext.class);
  private final AsyncEvent event = new AsyncEvent(async);
  private final AsyncExchange exchange =
      new AsyncExchange(
          recording(HttpServletRequest.class),
          recording(HttpServletResponse.class),
          () -> calls.add("lost"));

  @BeforeEach
  void forgetTheStart() {
    calls.clear();
  }

  @Test
  void aResponseThatHasNotBegunIsCutWithAnError() {
    exchange.cut(false, false);
    exchange.complete();
    exchange.onComplete(event);

    assertThat(calls).containsExactly("isCommitted", "reset", "setStatus", "complete");
  }

  @ParameterizedTest
  @ValueSource(strings = {"error", "timeout", "completed by the container", "completed by us"})
  void nothingTouchesARequestThatHasEnded(String how) {
    switch (how) {
      case "error" -> exchange.onError(event);
      case "timeout" -> exchange.onTimeout(event);
      case "completed by the container" -> exchange.onComplete(event);
      default -> exchange.complete();
    }
    assertThat(calls.contains("lost")).isEqualTo(!how.equals("completed by us"));
    calls.clear();

    exchange.cut(false, true);
    exchange.complete();
    exchange.onError(event);

    assertThat(Errands.attempt(exchange.guarded(() -> calls.add("read")))).isFalse();
    assertThat(exchange.enter()).isFalse();
    assertThat(calls).isEmpty();
  }

  @Test
  void anErrorDoesNotCompleteARequestThatAThreadOfOursIsUsing() throws InterruptedException {
    Thread container = new Thread(() -> exchange.onError(event));
    assertThat(exchange.enter()).isTrue();

    container.start();
    while (container.isAlive() && container.getState() != Thread.State.TIMED_WAITING) {
      Thread.onSpinWait();
    }
    calls.add("our last call");
    exchange.exit();
    container.join();

    assertThat(calls).endsWith("our last call", "complete");
  }

  @Test
  void anErrorMayComeFromWithinACallOfOurs() {
    assertThat(Errands.attempt(exchange.guarded(() -> exchange.onError(event)))).isTrue();

    assertThat(calls).startsWith("lost").endsWith("complete");
  }

  private <T> T recording(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              calls.add(method.getName());
              return switch (method.getName()) {
                case "startAsync" -> async;
                case "isCommitted" -> false;
                case "getProtocol" -> "HTTP/1.1";
                default -> null;
              };
            }));
  }
}
