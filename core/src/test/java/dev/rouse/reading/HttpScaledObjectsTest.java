package dev.rouse.reading;

import static dev.rouse.testing.TestManifests.problems;
import static dev.rouse.testing.TestManifests.route;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.catalog.Catalog;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.manifest.Yaml;
import dev.rouse.route.Body;
import dev.rouse.route.ColdStart;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Options;
import dev.rouse.route.Response;
import dev.rouse.route.Route;
import dev.rouse.route.Rule;
import dev.rouse.route.ScalingMetric;
import dev.rouse.route.ServicePort;
import dev.rouse.route.Timeouts;
import dev.rouse.testing.TestManifests;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpScaledObjectsTest {
  private static final String TARGET = "scaleTargetRef: {name: shop, service: web, port: 80}\n";

  @Test
  void readsEveryField() {
    Route route =
        route(
            object(
                """
                hosts: [shop.test, "*.shop.test", пример.рф]
                pathPrefixes: [/api]
                headers: [{name: X-Beta, value: 1}, {name: X-Any}, {name: X-Empty, value: ""}]
                scaleTargetRef: {name: shop, kind: Deployment, apiVersion: apps/v1, service: web, portName: http}
                coldStartTimeoutFailoverRef: {service: spare, port: '81', timeoutSeconds: 7}
                replicas: {min: 0, max: 3}
                scaledownPeriod: 60
                initialCooldownPeriod: 10
                scalingMetric: {requestRate: {targetValue: 5, window: 2m, granularity: 500ms}}
                timeouts: {conditionWait: 1s, responseHeader: 1m30s}
                placeholderConfig:
                  enabled: True
                  statusCode: 202
                  refreshInterval: 9
                  headers: {Content-Type: text/plain}
                  content: "{{.ServiceName}}"
                """));

    List<Rule.Header> headers =
        List.of(
            new Rule.Header("X-Beta", "1"),
            new Rule.Header("X-Any", null),
            new Rule.Header("X-Empty", ""));
    Response placeholder =
        new Response(
            202, Map.of("Content-Type", "text/plain"), new Body.Templated("{{.ServiceName}}", 9));
    assertThat(route)
        .isEqualTo(
            new Route(
                new ObjectKey("default", "shop"),
                Instant.EPOCH,
                List.of(
                    new Rule(
                        List.of("shop.test", "*.shop.test", "xn--e1afmkfd.xn--p1ai"),
                        List.of("/api"),
                        headers)),
                new ServicePort.Named("web", "http"),
                new ScalingMetric(
                    null,
                    new ScalingMetric.RequestRate(
                        BigDecimal.valueOf(5), Duration.ofMinutes(2), Duration.ofMillis(500))),
                new Timeouts(Duration.ofSeconds(7), null, Duration.ofSeconds(90)),
                new ColdStart(
                    new ServicePort.Numbered("spare", 81),
                    placeholder,
                    null,
                    ColdStart.Overflow.REJECT),
                List.of(),
                Options.NONE));
  }

  @Test
  void theLeastObjectHoldsAnyRequestAndScalesOnConcurrency() {
    Route route =
        route(object(TARGET + "timeouts: {conditionWait: 0s}\nplaceholderConfig: {content: off}"));

    assertThat(route.rules()).containsExactly(new Rule(List.of(), List.of(), List.of()));
    assertThat(route.metric()).isEqualTo(new ScalingMetric(BigDecimal.valueOf(100), null));
    assertThat(route.timeouts()).isEqualTo(Timeouts.GLOBAL);
    assertThat(route.coldStart()).isEqualTo(ColdStart.HOLD);
  }

  @Test
  void targetPendingRequestsCountsOnlyWithoutAMetric() {
    String old = TARGET + "targetPendingRequests: 7\n";

    assertThat(route(object(old)).metric().concurrency()).isEqualTo("7");
    assertThat(route(object(old + "scalingMetric: {concurrency: {}}")).metric().concurrency())
        .isEqualTo("100");
  }

  @Test
  void withBothMetricsTheRateIsUsedAndTheUserIsTold() {
    String both = object(TARGET + "scalingMetric: {concurrency: {}, requestRate: {}}");

    assertThat(route(both).metric().concurrency()).isNull();
    assertThat(problems(both))
        .singleElement()
        .asString()
        .startsWith("WARNING spec.scalingMetric.concurrency: is ignored");
  }

  @Test
  void whatKubectlPrintsIsTheSameRouteAsWhatWasApplied() {
    String printed =
        """
        apiVersion: http.keda.sh/v1alpha1
        kind: HTTPScaledObject
        metadata:
          annotations:
            kubectl.kubernetes.io/last-applied-configuration: |
              {"apiVersion":"http.keda.sh/v1alpha1"}
          creationTimestamp: "2030-01-31T22:00:00Z"
          finalizers:
          - httpscaledobject.http.keda.sh
          generation: 2
          managedFields:
          - fieldsV1:
              f:spec:
                .: {}
                k:{"name":"x"}: {}
          name: shop
          namespace: default
          resourceVersion: "4711"
          uid: 0b0c3f5e-1111-2222-3333-444455556666
        spec:
          scaleTargetRef:
            name: shop
            port: 80
            service: web
        status:
          conditions:
          - {type: Ready, status: "True", reason: Reconciled}
          targetService: web:80
        """;

    assertThat(problems(printed)).isEmpty();
    assertThat(route(printed).created()).isEqualTo("2030-01-31T22:00:00Z");
    assertThat(route(printed))
        .usingRecursiveComparison()
        .ignoringFields("created")
        .isEqualTo(route(object(TARGET)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          host: [a.test]                  | ERROR spec.host: is not a known field; did you mean hosts?
          scaleDownPeriod: 5              | ERROR spec.scaleDownPeriod: is not a known field; did you mean scaledownPeriod?
          hosts: a.test                   | ERROR spec.hosts: must be a list
          hosts: [a.test, null]           | ERROR spec.hosts[1]: is empty
          hosts: ['https://a.test']       | WARNING spec.hosts[0]: "https://a.test" matches no request
          pathPrefixes: [/api/*]          | WARNING spec.pathPrefixes[0]: "/api/*" is matched literally
          headers: [{name: A}, {name: A}] | ERROR spec.headers[1].name: repeats an earlier item
          headers: [{name: 'A B'}]        | ERROR spec.headers[0].name: "A B" is not a header name
          scaledownPeriod: 5m             | ERROR spec.scaledownPeriod: "5m" is not allowed; use a whole number
          timeouts: {conditionWait: 30}   | ERROR spec.timeouts.conditionWait: "30" is not a duration
          scalingMetric: concurrency      | ERROR spec.scalingMetric: must be a map
          scalingMetric: {concurrency: {targetValue: 0}}    | ERROR spec.scalingMetric.concurrency.targetValue: "0" is not allowed
          scalingMetric: {requestRate: {granularity: 1ms}}  | ERROR spec.scalingMetric.requestRate.granularity: granularity 1ms must be
          coldStartTimeoutFailoverRef: {service: a}         | ERROR spec.coldStartTimeoutFailoverRef.port: is missing; add port or portName
          placeholderConfig: {enabled: maybe}               | ERROR spec.placeholderConfig.enabled: "maybe" is not allowed
          placeholderConfig: {enabled: true, content: '{{.Nme}}'}  | ERROR spec.placeholderConfig.content: {{.Nme}} is not supported
          placeholderConfig: {enabled: true, headers: {A: "b\\r\\nc"}} | ERROR spec.placeholderConfig.headers.A: holds a line break
          placeholderConfig: {enabled: true, headers: {Content-Length: 1}} | WARNING spec.placeholderConfig.headers.Content-Length: is ignored
          """)
  void aMistakeIsReportedOnceWithItsFieldAndRemedy(String line, String expected) {
    assertThat(problems(object(TARGET + line))).singleElement().asString().startsWith(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Content-Length", "host", "Proxy-Authenticate"})
  void aResponseHeaderThatWillNotBeSentIsAWarning(String name) {
    String yaml =
        """
        apiVersion: http.keda.sh/v1alpha1
        kind: HTTPScaledObject
        metadata: {name: shop}
        spec:
          scaleTargetRef: {service: shop, port: 80}
          placeholderConfig: {enabled: true, headers: {%s: a}}
        """;

    assertThat(TestManifests.problems(yaml.formatted(name)))
        .singleElement()
        .asString()
        .startsWith("WARNING spec.placeholderConfig.headers." + name + ": is ignored");
  }

  @Test
  void allMistakesAreFoundInOnePass() {
    String yaml =
        object("scaleTargetRef: {service: Web, port: 80, portName: http}")
            .replace("v1alpha1", "v1")
            .replace("shop", "My Shop");

    assertThat(problems(yaml))
        .map(problem -> problem.split("[ :]")[1])
        .containsExactlyInAnyOrder(
            "apiVersion",
            "metadata.name",
            "spec.scaleTargetRef.service",
            "spec.scaleTargetRef.port");
  }

  @Test
  void aRouteWhoseHostsAndPrefixesMultiplyPastTheLimitIsRefused() {
    List<String> names = IntStream.range(0, 317).mapToObj(i -> "n" + i).toList();

    assertThat(problems(object(TARGET + "hosts: %s\npathPrefixes: %s".formatted(names, names))))
        .singleElement()
        .asString()
        .startsWith("ERROR spec: has 100489 pairs of a host and a path prefix");
  }

  @Test
  void aFieldThatAClusterAcceptedIsOnlyAWarning() {
    JsonNode tree = Yaml.parse(object(TARGET + "fieldOfTheFuture: 1"));

    assertThat(Catalog.check(Manifest.of(Kind.HTTP_SCALED_OBJECT, tree, Origin.CLUSTER)))
        .singleElement()
        .asString()
        .startsWith(
            "warning: HTTPScaledObject default/shop: spec.fieldOfTheFuture: is not a known");
  }

  private static String object(String spec) {
    return "apiVersion: http.keda.sh/v1alpha1\nkind: HTTPScaledObject\nmetadata: {name: shop}\nspec:\n"
        + spec.indent(2);
  }
}
