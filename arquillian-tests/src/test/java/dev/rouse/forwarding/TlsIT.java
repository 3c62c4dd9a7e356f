package dev.rouse.forwarding;

import static dev.rouse.forwarding.Equipped.AUTHORITY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpsServer;
import dev.rouse.harness.App;
import dev.rouse.harness.Authority;
import dev.rouse.harness.Authority.Issued;
import dev.rouse.harness.Door;
import dev.rouse.harness.GrpcApp;
import dev.rouse.harness.GrpcApp.Talk;
import dev.rouse.harness.Project;
import dev.rouse.harness.RawClient;
import dev.rouse.harness.Rouse;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TlsIT {
  private static Rouse rouse;
  private static int port;

  private final List<HttpsServer> replicas = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    rouse = Equipped.rouse();
    port = rouse.port("KEDA_HTTP_PROXY_TLS_PORT");
  }

  @AfterEach
  void stopReplicas() {
    replicas.forEach(replica -> replica.stop(0));
  }

  @ParameterizedTest
  @CsvSource({
    "exact.wild.test, exact.wild.test",
    "Other.Wild.Test, *.wild.test",
    "two.labels.wild.test, default.test",
    "unknown.test, default.test"
  })
  void choosesTheCertificateByName(String asked, String served) throws Exception {
    assertThat(certificateFor(asked).getSubjectX500Principal().getName()).isEqualTo("CN=" + served);
  }

  @Test
  void takesARenewalWithoutARestartAndKeepsTheOldUntilItIsWhole() throws Exception {
    X509Certificate old = certificateFor("renewed.test");
    Issued renewed = AUTHORITY.issue("EC", "renewed.test");

    // Another certificate's faults must not stand in the way.
    Files.writeString(Equipped.file("store/keyless.crt"), renewed.certificatePem());
    Files.writeString(Equipped.file("store/new.crt"), renewed.certificatePem());
    Project.eventually().until(() -> rouse.log().contains("belongs to another certificate"));
    assertThat(certificateFor("renewed.test")).isEqualTo(old);

    Files.writeString(Equipped.file("store/new.key"), renewed.keyPem());
    Project.eventually().until(() -> certificateFor("renewed.test").equals(renewed.certificate()));
    assertThat(rouse.log()).containsOnlyOnce("keyless.crt has no key");
  }

  @Test
  void servesARoutesSecretForItsOwnHostsAlone() throws Exception {
    try (App app = new App(rouse)) {
      Issued own = AUTHORITY.issue("EC", app.host(), "elsewhere.test");
      applySecret(app, own, AUTHORITY);
      app.route("rouse.dev/tlsSecretName: $NAME", "");

      Project.eventually().until(() -> certificateFor(app.host()).equals(own.certificate()));
      assertThat(certificateFor("elsewhere.test")).isNotEqualTo(own.certificate());

      Issued renewed = AUTHORITY.issue("EC", app.host());
      applySecret(app, renewed, AUTHORITY);
      Project.eventually().until(() -> certificateFor(app.host()).equals(renewed.certificate()));
    }
  }

  @Test
  void offersOnlyTheSuitesOfTheSettings() throws Exception {
    try (SSLSocket allowed = Equipped.connect("default.test");
        SSLSocket other = Equipped.connect("default.test")) {
      allowed.setEnabledProtocols(new String[] {"TLSv1.2"});
      other.setEnabledProtocols(new String[] {"TLSv1.2"});
      other.setEnabledCipherSuites(new String[] {"TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384"});

      assertThat(allowed.getSession().getCipherSuite()).endsWith("AES_128_GCM_SHA256");
      assertThatThrownBy(other::startHandshake).isInstanceOf(IOException.class);
    }
  }

  @ParameterizedTest
  @EnumSource
  void endsTlsBeforeAPlainAppAndStreamsBothWays(HttpClient.Version version) throws Exception {
    try (App app = new App(rouse).route()) {
      app.wake(
          exchange -> {
            exchange
                .getResponseHeaders()
                .set("Seen", exchange.getRequestHeaders().getFirst("X-Forwarded-Proto"));
            App.reply(exchange, 200, new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          });
      HttpClient client =
          HttpClient.newBuilder().version(version).sslContext(AUTHORITY.clientContext()).build();
      String body = "0123456789".repeat(500_000);
      // Over HTTP/2 this client takes the authority from the address alone.
      app.manifests(catchingTheAddress());
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + port))
              .timeout(Project.PATIENCE)
              .POST(HttpRequest.BodyPublishers.ofString(body))
              .build();

      for (int i = 0; i < 2; i++) {
        HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
        assertThat(response.version()).isEqualTo(version);
        assertThat(response.headers().firstValue("Seen")).hasValue("https");
        assertThat(response.body().equals(body)).isTrue();
      }
    }
  }

  @Test
  void uncountsAHeldClientThatLeavesAndTunnelsForOneThatStays() throws Exception {
    try (RawApp raw = new RawApp(rouse)) {
      try (RawClient leaving = new RawClient(Equipped.connect("default.test"))) {
        leaving.send(raw.head("GET /"));
        raw.app.awaitInFlight(1);
      }
      raw.app.awaitInFlight(0);
      raw.wake();
      try (RawClient client =
              new RawClient(Equipped.connect("default.test")).send(WebSocketIT.head(raw));
          RawClient backend = WebSocketIT.agree(raw, "first")) {
        client.readThrough("first");
        client.send("second");
        assertThat(backend.read(6)).isEqualTo("second");
      }
      raw.app.awaitInFlight(0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void verifiesABackendsNameAndAuthority(Door door) throws Exception {
    try (App app = new App(rouse).appProtocol("https").route()) {
      String name = app.name() + ".default";
      app.ready(httpsReplica(AUTHORITY.issue("EC", name)));
      assertThat(app.get(door, "/").body()).isEqualTo("secure");
      assertThat(app.get(door, "/").body()).isEqualTo("secure");

      app.ready(httpsReplica(AUTHORITY.issue("EC", "another.default")));
      assertThat(app.get(door, "/").statusCode()).isEqualTo(502);
      assertThat(rouse.log()).contains("its certificate is not trusted for " + name);

      app.ready(httpsReplica(new Authority().issue("EC", name)));
      assertThat(app.get(door, "/").statusCode()).isEqualTo(502);
    }
  }

  @Test
  void aRoutesSecretVouchesForItsOwnBackendAlone() throws Exception {
    Authority tenants = new Authority();
    try (App own = new App(rouse).appProtocol("https");
        App other = new App(rouse).appProtocol("https").route()) {
      Issued both = tenants.issue("EC", own.name() + ".default", other.name() + ".default");
      applySecret(own, tenants.issue("EC", own.host()), tenants);
      own.route("rouse.dev/tlsSecretName: $NAME", "").ready(httpsReplica(both));
      other.ready(httpsReplica(both));

      Project.eventually().until(() -> own.get(Door.EDGE, "/").body().equals("secure"));
      assertThat(other.get(Door.EDGE, "/").statusCode()).isEqualTo(502);
    }
  }

  @Test
  void passesGrpcWithTlsOnBothSidesAndShowsTheBackendItsCertificate() throws Exception {
    try (App app = new App(rouse).appProtocol("example.com/other").route();
        GrpcApp replica =
            new GrpcApp(
                TlsServerCredentials.newBuilder()
                    .keyManager(AUTHORITY.issue("EC", app.name() + ".default").keyManagers())
                    .trustManager(AUTHORITY.trustManagers())
                    .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
                    .build())) {
      app.manifests(catchingTheAddress()).ready(replica.server.getPort());
      var trust = TlsChannelCredentials.newBuilder().trustManager(AUTHORITY.trustManagers());
      ManagedChannel channel =
          Grpc.newChannelBuilderForAddress("127.0.0.1", port, trust.build()).build();

      Talk talk = new Talk(channel, GrpcApp.ECHO);
      assertThat(List.of(talk.say("a").next(), talk.say("b").next())).containsExactly("a", "b");
      assertThat(talk.done().status().isOk()).isTrue();
      channel.shutdownNow();
    }
  }

  private static String catchingTheAddress() {
    return """
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata: {name: $NAME}
        spec:
          target: {service: $NAME, port: 80}
          rules: [{hosts: [127.0.0.1]}]
          scalingMetric: {concurrency: {targetValue: 100}}
        """;
  }

  private static void applySecret(App app, Issued issued, Authority authority) {
    ObjectNode secret =
        JsonNodeFactory.instance.objectNode().put("apiVersion", "v1").put("kind", "Secret");
    secret.putObject("metadata").put("name", app.name());
    secret
        .putObject("stringData")
        .put("tls.crt", issued.certificatePem())
        .put("tls.key", issued.pkcs8Pem())
        .put("ca.crt", Authority.pem(authority.root));
    rouse.write(app.name() + "-secret.json", secret + "\n");
  }

  private int httpsReplica(Issued identity) throws Exception {
    HttpsServer server = identity.serve("TLSv1.3");
    replicas.add(server);
    return server.getAddress().getPort();
  }

  private static X509Certificate certificateFor(String name) throws Exception {
    try (SSLSocket socket = Equipped.connect(name)) {
      socket.startHandshake();
      return (X509Certificate) socket.getSession().getPeerCertificates()[0];
    }
  }
}
