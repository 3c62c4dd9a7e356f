package dev.rouse.kubernetes.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaimsTest {
  private static final String TRIGGER = "hosts: shop.test, service: shop, port: '80'";
  private static final String UNCOVERED = "the route does not take all requests for ";

  private final Scene scene = new Scene().with(Scene.SHOP).proxy("{name: proxy, port: 8080}");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hosts: shop.test                     | shop.test   | /         | true
          hosts: 'SHOP.test,b.test'            | shop.test   | /a        | true
          hosts: '*.test'                      | a.shop.test | /         | true
          hosts: '*.test'                      | *.test      | /         | true
          hosts: a.test                        | *.test      | /         | false
          hosts: shop.test                     | ''          | /         | false
          hosts: '*'                           | ''          | /         | true
          hosts: shop.test, pathPrefixes: /api | shop.test   | /api/v1   | true
          hosts: shop.test, pathPrefixes: /api | shop.test   | /api/*    | true
          hosts: shop.test, pathPrefixes: /api | shop.test   | /api.*    | false
          hosts: shop.test, pathPrefixes: /api | shop.test   | /         | false
          hosts: shop.test, headers: '[{name: X-A}]' | shop.test | /     | false
          """)
  void wiresARuleOnlyIfTheRouteTakesAllOfIt(String rule, String host, String path, boolean wired) {
    scene
        .trigger("shop", rule + ", service: shop, port: '80'")
        .with(ingress("", host, path, "number: 80"));

    assertThat(scene.verdicts()).singleElement().asString().startsWith(wired ? "HTTP" : UNCOVERED);
  }

  @ParameterizedTest
  @CsvSource({
    "port: '80', name: http, 1",
    "portName: http, number: 80, 1",
    "port: '80', number: 81, 0"
  })
  void comparesPortsByWhatTheyMean(String routes, String ingresses, int claimed) {
    scene
        .trigger("shop", "hosts: shop.test, service: shop, " + routes)
        .with(ingress("", "shop.test", "/", ingresses));

    assertThat(scene.verdicts()).hasSize(claimed);
  }

  @ParameterizedTest
  @CsvSource({"false, 0", "httproute, 0", "'route,ingress', 1"})
  void wiresOnlyTheKindsThatTheRouteLists(String kinds, int claimed) {
    scene
        .trigger("shop", TRIGGER + ", trafficAutowire: '" + kinds + "'")
        .with(ingress("", "shop.test", "/", "number: 80"));

    assertThat(scene.verdicts()).hasSize(claimed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          HTTPRoute | {hostnames: [shop.test], rules: [{matches: [{path: {value: /api}}], backendRefs: [{name: shop, port: 80}]}]} | HTTP
          HTTPRoute | {rules: [{matches: [{path: {value: /api}}], backendRefs: [{name: shop, port: 80}]}]} | requests for */api
          HTTPRoute | {hostnames: [shop.test], rules: [{matches: [{path: {value: /api}}], filters: [{urlRewrite: {path: {replacePrefixMatch: ''}}}], backendRefs: [{name: shop, port: 80}]}]} | requests for shop.test/;
          HTTPRoute | {rules: [{filters: [{urlRewrite: {hostname: shop.test, path: {replacePrefixMatch: /api}}}], backendRefs: [{name: shop, port: 80}]}]} | HTTP
          GRPCRoute | {hostnames: [shop.test], rules: [{matches: [{method: {service: api}}], backendRefs: [{name: shop, port: 80}]}]} | called with HTTP/2
          VirtualService | {hosts: [shop.test], http: [{match: [{uri: {prefix: /api}}], route: [{destination: {host: shop.default.svc.cluster.local, port: {number: 80}}}]}]} | HTTP
          VirtualService | {hosts: [shop.test], http: [{match: [{uri: {prefix: /api}}], rewrite: {uri: /}, route: [{destination: {host: shop, port: {number: 80}}}]}]} | requests for shop.test/;
          VirtualService | {hosts: [shop.test], http: [{match: [{uri: {prefix: /api}}], route: [{destination: {host: shop, subset: v1, port: {number: 80}}}]}]} | its subset would be lost
          Route | {host: shop.test, path: /api, to: {name: shop}, port: {targetPort: 8080}, tls: {termination: edge}} | HTTP
          Route | {host: shop.test, path: /api, to: {name: shop}, port: {targetPort: http}, tls: {termination: reencrypt}} | give the route a tlsSecretName
          Route | {host: shop.test, path: /api, to: {name: shop}, port: {targetPort: http}, alternateBackends: [{name: b}]} | alternateBackends
          """)
  void judgesEachKindByWhatItsBackendReceives(String kind, String spec, String verdict) {
    scene
        .trigger("shop", TRIGGER + ", pathPrefixes: /api")
        .with("{kind: %s, metadata: {name: web}, spec: %s}".formatted(kind, spec));

    assertVerdict(scene, verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nginx.ingress.kubernetes.io/rewrite-target: /$1       | requests for shop.test/;
          nginx.ingress.kubernetes.io/upstream-vhost: inner     | requests for inner/api
          nginx.ingress.kubernetes.io/backend-protocol: HTTPS   | tlsSecretName
          alb.ingress.kubernetes.io/conditions.shop: '[]'       | would no longer apply
          internal.rouse.dev/wired: damaged                     | cannot be read
          """)
  void heedsAnIngressesAnnotations(String annotation, String refusal) {
    scene
        .trigger("shop", TRIGGER + ", pathPrefixes: /api")
        .with(ingress(annotation, "shop.test", "/api", "number: 80"));

    assertThat(scene.verdicts()).singleElement().asString().contains(refusal);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          name: web, appProtocol: kubernetes.io/h2c | GRPC | HTTP2
          name: web                                 | GRPC | give the Service's port the appProtocol
          name: grpc                                | HTTP | give the Service's port the appProtocol
          name: grpc, appProtocol: http             | HTTP | HTTP
          name: web, appProtocol: grpcs             | HTTP | tlsSecretName
          """)
  void wiresABackendOnlyIfTheProxiesWouldSpeakItsProtocol(
      String port, String called, String verdict) {
    Scene grpc =
        new Scene()
            .with(
                "{kind: Service, metadata: {name: shop}, spec: {ports: [{port: 80, %s}]}}"
                    .formatted(port))
            .trigger("shop", TRIGGER)
            .with(
                ingress(
                    "nginx.ingress.kubernetes.io/backend-protocol: " + called,
                    "shop.test",
                    "/",
                    "number: 80"));

    assertVerdict(grpc, verdict);
  }

  @Test
  void wiresWeightedBackendsOnlyIfAHeaderTellsThemApart() {
    String route =
        """
        kind: HTTPRoute
        metadata: {name: web}
        spec:
          hostnames: [shop.test]
          rules: [{backendRefs: [{name: shop, port: 80}, {name: next, port: 80, filters: [%s]}]}]
        """;
    scene
        .with(Scene.SHOP.replace("shop", "next"))
        .trigger("shop", TRIGGER)
        .trigger(
            "next",
            "hosts: shop.test, service: next, port: '80', headers: '[{name: X-V, value: b}]'")
        .with(route.formatted(""))
        .with(route.formatted("{requestHeaderModifier: {set: [{name: x-v, value: b}]}}"));

    assertThat(scene.verdicts())
        .containsExactly(
            "HTTP",
            "requests for shop.test/ would go to route shop; tell them apart by host, path or header",
            "HTTP",
            "HTTP");
  }

  @Test
  void aRouteInAnotherNamespaceNeedsAGrantForBothServices() {
    String grant =
        """
        kind: ReferenceGrant
        spec:
          from: [{group: gateway.networking.k8s.io, kind: HTTPRoute, namespace: edge}]
          to: [{group: '', kind: Service, name: %s}]
        """;
    scene
        .trigger("shop", TRIGGER)
        .with(
            """
            kind: HTTPRoute
            metadata: {name: web, namespace: edge}
            spec: {hostnames: [shop.test], rules: [{backendRefs: [{name: shop, namespace: default, port: 80}]}]}
            """);

    assertThat(scene.verdicts().get(0)).contains("Service shop");
    assertThat(scene.with(grant.formatted("shop")).verdicts().get(0))
        .contains("Service kedify-proxy");
    assertThat(scene.with(grant.formatted("kedify-proxy")).verdicts()).containsExactly("HTTP");
  }

  @Test
  void aRouteWithACertificateIsWiredToTheTlsPortIfThereIsOne() {
    scene
        .trigger("shop", TRIGGER + ", tlsSecretName: shop-tls")
        .with(ingress("", "shop.test", "/", "number: 80"));

    assertThat(scene.verdicts().get(0)).contains("no TLS port");
    assertThat(scene.proxy("{name: proxy-tls, port: 8443}").verdicts()).containsExactly("TLS");
  }

  @Test
  void doesNotUseSomeoneElsesProxyService() {
    scene
        .with("{kind: Service, metadata: {name: kedify-proxy}}")
        .trigger("shop", TRIGGER)
        .with(ingress("", "shop.test", "/", "number: 80"));

    assertThat(scene.verdicts().get(0)).contains("belongs to someone else");
  }

  /** Takes the protocol of a backend that is wired, or else part of its refusal. */
  private static void assertVerdict(Scene judged, String verdict) {
    assertThat(judged.verdicts())
        .singleElement()
        .matches(
            text -> verdict.startsWith("HTTP") ? text.equals(verdict) : text.contains(verdict));
  }

  private static String ingress(String annotations, String host, String path, String port) {
    return """
        kind: Ingress
        metadata: {name: web, annotations: {%s}}
        spec: {rules: [{host: '%s', http: {paths: [{path: '%s', backend: {service: {name: shop, port: {%s}}}}]}}]}
        """
        .formatted(annotations, host, path, port);
  }
}
