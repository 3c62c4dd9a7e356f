package dev.rouse.catalog;

import static dev.rouse.testing.TestManifests.parse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.endpoints.Services;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.manifest.Reader;
import dev.rouse.reading.EndpointSlice;
import dev.rouse.reading.ServiceSpec;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Settings;
import dev.rouse.testing.TestRequest;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CatalogTest {
  private static final ObjectKey SHOP = new ObjectKey("default", "shop");

  private final LiveRoutes live =
      new LiveRoutes(new Services(true), Settings.of(Map.of()), Clock.systemUTC());
  private final Catalog catalog = new Catalog(live);

  @Test
  void theFirstReportMakesRouseReadyEvenIfItIsEmpty() {
    assertThat(live.isLoaded()).isFalse();

    put("");

    assertThat(live.isLoaded()).isTrue();
  }

  @Test
  void anInvalidVersionKeepsTheLastGoodRouteAndHarmsNoOther() {
    put(scaled("shop", "a.test"));

    put(scaled("shop", "b.test").replace("80", "http") + scaled("blog", "c.test"));

    RouteEntry entry = catalog.snapshot().route(SHOP).orElseThrow();
    assertThat(entry.isValid()).isFalse();
    assertThat(entry.source().tree().toString()).contains("b.test");
    assertThat(entry.problems())
        .singleElement()
        .asString()
        .startsWith("test.yaml:7: error: HTTPScaledObject default/shop: spec.scaleTargetRef.port:");
    assertThat(servedHosts()).containsExactlyInAnyOrder("a.test", "c.test");

    put(scaled("shop", "b.test"));
    assertThat(catalog.snapshot().problems()).isEmpty();
    assertThat(servedHosts()).containsExactlyInAnyOrder("b.test", "c.test");
  }

  @Test
  void aRouteThatNeverWasValidIsListedButNotServed() {
    put(scaled("shop", "a.test"));
    catalog.replaceAll(List.of(), List.of(), next -> {});

    put(scaled("shop", "a.test").replace("80", "0"));

    assertThat(catalog.snapshot().route(SHOP).orElseThrow().route()).isNull();
    assertThat(live.all()).isEmpty();
  }

  @Test
  void onlyWhatChangedIsReadAgainAndNoChangeIsNoNews() {
    List<String> read = new ArrayList<>();
    List<Snapshot> news = new ArrayList<>();
    catalog.alsoRead(
        List.of(
            Reader.of(
                root -> Optional.of(read.add(root.manifest().key().name())),
                Kind.HTTP_SCALED_OBJECT)));
    catalog.onChange(news::add);

    catalog.replaceAll(
        parse(scaled("shop", "a.test") + scaled("blog", "b.test")), List.of(), next -> {});
    catalog.replaceAll(
        parse(scaled("shop", "a.test") + scaled("blog", "c.test")), List.of(), next -> {});
    catalog.replaceAll(
        parse(scaled("shop", "a.test") + scaled("blog", "c.test")), List.of(), next -> {});

    assertThat(read).containsExactly("shop", "blog", "blog");
    assertThat(news).hasSize(2);
    assertThat(news.get(0).served().toString()).contains("b.test");
  }

  @Test
  void anObjectThatMovesInItsFileKeepsItsRouteAndTakesItsProblemsAlong() {
    String yaml = scaled("shop", "a.test") + scaled("blog", "b.test").replace("80", "http");
    put(yaml);
    Snapshot before = catalog.snapshot();

    put("# Two more\n# lines.\n" + yaml);

    Problem problem = before.problems().get(0);
    assertThat(catalog.snapshot().problems()).containsExactly(problem.atLine(problem.line() + 2));
    assertThat(catalog.snapshot().served().get(0)).isSameAs(before.served().get(0));
  }

  @Test
  void anInterceptorRouteTakesOverFromItsNamesakeOnlyOnceItIsValid() {
    String successor =
        """
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata: {name: shop}
        spec: {target: {service: web, port: 80}, rules: [{hosts: [new.test]}], scalingMetric: {%s}}
        """;
    put(scaled("shop", "old.test"));
    LiveRoute counted = live.find(SHOP).orElseThrow();

    put(successor.formatted(""));
    assertThat(servedHosts()).containsExactly("old.test");

    put(successor.formatted("concurrency: {targetValue: 1}"));
    assertThat(servedHosts()).containsExactly("new.test");
    assertThat(live.find(SHOP)).containsSame(counted);
    assertThat(catalog.snapshot().problems())
        .singleElement()
        .asString()
        .contains("the InterceptorRoute of the same name is routed instead");

    catalog.update(List.of(), List.of(new Manifest.Id(Kind.INTERCEPTOR_ROUTE, SHOP)));
    assertThat(servedHosts()).containsExactly("old.test");
  }

  @Test
  void aConflictNamesTheRouteThatReallyWins() {
    put(scaled("shop", "A.test.") + scaled("blog", "a.test:80") + scaled("wiki", "b.test"));

    assertThat(catalog.snapshot().problems())
        .singleElement()
        .asString()
        .contains(
            "warning: HTTPScaledObject default/blog", "route default/shop claims a.test/ too");
    assertThat(live.match(new TestRequest("GET", "a.test", "/")).route().key()).isEqualTo(SHOP);
  }

  @Test
  void aFolderIsWarnedOfWhatItsRoutesNameAndItLacks() {
    catalog.alsoRead(List.of(ServiceSpec.READER));
    String annotated =
        "{name: shop, annotations: {rouse.dev/wakes: db, rouse.dev/tlsSecretName: cert, rouse.dev/maintenancePageConfigMapRef: page}}";

    put(
        scaled("shop", "a.test").replace("{name: shop}", annotated)
            + "---\n{apiVersion: v1, kind: Service, metadata: {name: web}, spec: {ports: [{port: 81}]}}");

    assertThat(catalog.snapshot().problems())
        .map(problem -> problem.field() + ": " + problem.message().split(";")[0])
        .containsExactlyInAnyOrder(
            "metadata.annotations.rouse.dev/wakes: there is no route db",
            "spec.scaleTargetRef.service: there is no port web:80",
            "metadata.annotations.rouse.dev/maintenancePageConfigMapRef: ConfigMap page is not among the manifests",
            "metadata.annotations.rouse.dev/tlsSecretName: Secret cert is not among the manifests");
    assertThat(servedHosts()).containsExactly("a.test");
  }

  @Test
  void aServiceThatLeadsNowhereIsAWarning() {
    catalog.alsoRead(List.of(ServiceSpec.READER, EndpointSlice.READER));
    String service =
        "{apiVersion: v1, kind: Service, metadata: {name: web}, spec: {ports: [{name: http, port: 80}], selector: {%s}}}";
    put(
        scaled("shop", "a.test")
            + """
            ---
            apiVersion: apps/v1
            kind: Deployment
            metadata: {name: web}
            spec: {template: {metadata: {labels: {app: web}}}}
            ---
            apiVersion: discovery.k8s.io/v1
            kind: EndpointSlice
            metadata: {name: web, labels: {kubernetes.io/service-name: web}}
            ports: [{port: 8080}]
            endpoints: [{addresses: [127.0.0.1]}]
            """);

    put(service.formatted("app: wbe"));
    assertThat(catalog.snapshot().problems())
        .singleElement()
        .asString()
        .contains("selects pods with app: wbe");
    put(service.formatted(""));
    assertThat(catalog.snapshot().problems())
        .singleElement()
        .asString()
        .contains("has a port named \"http\"");
    put(service.formatted("app: web"));
    assertThat(catalog.snapshot().problems()).isEmpty();
  }

  @Test
  void secretsAreDecodedAndNeverQuoted() {
    String secret =
        "{apiVersion: v1, kind: Secret, metadata: {name: shop}, data: {a: %s, b: eA==}, stringData: {b: plain}}";
    put(secret.formatted("w6k="));

    put(secret.formatted("hunter2!"));

    assertThat(live.documents().secrets().get(SHOP).data())
        .isEqualTo(Map.of("a", "é", "b", "plain"));
    assertThat(catalog.snapshot().problems())
        .singleElement()
        .asString()
        .contains("data.a: is not base64")
        .doesNotContain("hunter2");
  }

  private void put(String yaml) {
    catalog.update(parse(yaml), List.of());
  }

  private List<String> servedHosts() {
    return live.all().stream().map(route -> route.route().rules().get(0).hosts().get(0)).toList();
  }

  private static String scaled(String name, String host) {
    return """
        ---
        apiVersion: http.keda.sh/v1alpha1
        kind: HTTPScaledObject
        metadata: {name: %1$s}
        spec:
          hosts: ['%2$s']
          scaleTargetRef: {name: %1$s, service: web, port: 80}
        """
        .formatted(name, host);
  }
}
