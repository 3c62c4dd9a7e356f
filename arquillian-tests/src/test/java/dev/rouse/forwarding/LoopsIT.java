package dev.rouse.forwarding;

import static dev.rouse.forwarding.RawApp.values;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Door;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LoopsIT {
  private final Rouse rouse = Rouse.shared();

  @ParameterizedTest
  @EnumSource
  void aServiceThatLeadsBackToRouseGets508(Door door) {
    try (App app = new App(rouse)) {
      rouse.apply(
          app.name() + ".yaml",
          """
          apiVersion: v1
          kind: Service
          metadata: {name: %1$s}
          spec: {type: ExternalName, externalName: 127.0.0.1}
          ---
          apiVersion: http.keda.sh/v1beta1
          kind: InterceptorRoute
          metadata: {name: %1$s}
          spec:
            target: {service: %1$s, port: %2$d}
            rules: [{hosts: [%3$s]}]
            scalingMetric: {concurrency: {targetValue: 100}}
          """
              .formatted(app.name(), rouse.port(door), app.host()));

      assertThat(app.get(door, "/").statusCode()).isEqualTo(508);

      app.awaitInFlight(0);
      assertThat(app.requests()).isLessThanOrEqualTo(65);
      Project.eventually()
          .untilAsserted(
              () ->
                  assertThat(rouse.log())
                      .contains(app.key() + ": GET / got 508: the request has passed"));
    }
  }

  @Test
  void anAppThatCallsItselfWithAllItsHeadersIsServed() throws IOException {
    try (RawApp raw = new RawApp(rouse).wake()) {
      String head = raw.head("GET /");
      for (int hop = 0; hop < 4; hop++) {
        try (RawClient client = raw.connect(Door.EDGE).send(head)) {
          head = raw.answer("200 OK");
          assertThat(client.readHead()).startsWith("HTTP/1.1 200");
        }
      }

      assertThat(values(head, "X-Rouse-Hops").get(0).split(",", -1)).hasSize(3);
    }
  }
}
