package dev.rouse.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.budget.MemoryBudget;
import dev.rouse.budget.MemoryBudget.Shed;
import dev.rouse.endpoints.Services;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.route.Documents;
import dev.rouse.settings.Settings;
import dev.rouse.testing.FakeClock;
import dev.rouse.testing.TestRoute;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ContainerRequestsTest {
  private final MemoryBudget budget = new MemoryBudget(1 << 20, 1000);
  private final LiveRoutes routes =
      new LiveRoutes(new Services(true), Settings.of(Map.of()), new FakeClock());
  private final ContainerRequests requests = new ContainerRequests(routes);
  private final List<AsyncListener> open = new ArrayList<>();
  private final AsyncContext async =
      (AsyncContext)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {AsyncContext.class},
              (proxy, method, arguments) -> {
                if (method.getName().equals("addListener")) {
                  open.add((AsyncListener) arguments[0]);
                }
                return null;
              });

  @Test
  void refusesAFloodBeforeAnotherAppAndAdmitsAgainOnceRequestsComplete() throws IOException {
    routes.replace(List.of(TestRoute.route("calm").build()), Documents.NONE);

    assertThat(admitted("unknown.test")).isEqualTo(43);
    assertThat(admitted("calm.test")).isEqualTo(11);
    assertThat(budget.count(Shed.REFUSED)).isEqualTo(2);

    for (AsyncListener request : open) {
      request.onComplete(new AsyncEvent(async));
    }
    assertThat(admitted("unknown.test")).isEqualTo(43);
  }

  private int admitted(String host) {
    RequestHead head =
        RequestHead.of(
            "GET",
            host,
            "/",
            RequestHead.HTTP_1_1,
            new Headers(),
            0,
            new RequestHead.Origin("10.0.0.1", 1, false));
    int count = 0;
    for (; count < 1000 && requests.admits(head, budget); count++) {
      requests.countUntilComplete(head, async);
    }
    return count;
  }
}
