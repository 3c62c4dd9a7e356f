package dev.rouse.kubernetes.operator;

import static dev.rouse.kubernetes.operator.ScaledObjectPlannerTest.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.MergePatch;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReadyTest {
  private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

  private final ObjectNode route =
      json("{'kind': 'InterceptorRoute', 'metadata': {'generation': 3}}");

  @Test
  void aLaterPassFindsNothingToWrite() {
    route.set("status", Ready.of(List.of()).statusOf(route, NOON));

    ObjectNode later = Ready.of(List.of()).statusOf(route, NOON.plusSeconds(60));

    assertThat(MergePatch.changes(later, route.path("status"))).isFalse();
  }

  @Test
  void theTimeMovesWithTheVerdict() {
    route.set("status", Ready.of(List.of()).statusOf(route, NOON));

    JsonNode conditions =
        Ready.failed("why").statusOf(route, NOON.plusSeconds(60)).path("conditions");

    assertThat(conditions)
        .singleElement()
        .isEqualTo(
            json(
                """
                {'type': 'Ready', 'status': 'False', 'reason': 'CreateError', 'message': 'why',
                 'lastTransitionTime': '2026-01-01T12:01:00Z', 'observedGeneration': 3}
                """));
  }

  @Test
  void dropsTheConditionsOfEarlyAddOnsAndKeepsOtherPeoples() {
    route.set(
        "status",
        json(
            """
            {'conditions': [{'type': 'Ready', 'status': 'True'}, {'type': 'Pending'},
              {'type': 'Ready', 'status': 'True'}, {'type': 'Audited', 'lastTransitionTime': 'then'}]}
            """));

    assertThat(Ready.of(List.of()).statusOf(route, NOON).findValuesAsText("type"))
        .containsExactly("Audited", "Ready");
  }
}
