package dev.rouse.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.harness.Door;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import java.net.ConnectException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A proxy with the edge switched off. */
class ServletOnlyIT {
  private static final Rouse ROUSE = new Rouse();

  @BeforeAll
  static void start() {
    ROUSE.set("ROUSE_ROLES", "proxy").set("ROUSE_EDGE_ENABLED", false).start();
  }

  @AfterAll
  static void stop() {
    ROUSE.close();
  }

  @Test
  void warmsTheServletUpBeforeItIsReadyAndCountsOnlyRealRequests() {
    assertThat(ROUSE.log()).containsPattern("Warmed the servlet up with [1-9]\\d* requests");
    assertThat(requestCounts()).isEmpty();

    assertThat(ROUSE.get(Door.SERVLET, "nobody.test", "/").statusCode()).isEqualTo(404);

    Project.eventually()
        .untilAsserted(() -> assertThat(requestCounts()).singleElement().asString().endsWith(" 1"));
  }

  @Test
  void leavesTheEdgesPortClosed() {
    assertThatThrownBy(() -> new RawClient(ROUSE.port(Door.EDGE)).close())
        .isInstanceOf(ConnectException.class);
  }

  private static List<String> requestCounts() {
    return ROUSE
        .admin("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith("interceptor_request_count"))
        .toList();
  }
}
