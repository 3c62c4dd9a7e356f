package dev.rouse.soak;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rouse.harness.App;
import dev.rouse.harness.Authority;
import dev.rouse.harness.Door;
import dev.rouse.harness.EchoApp;
import dev.rouse.harness.GrpcApp;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** One server with every role, both doors, TLS, and replicas that are processes. */
class LocalSoak implements Site {
  private final Rouse rouse = new Rouse().set("ROUSE_AUTOSCALER_SYNC_PERIOD", "500ms");

  private final List<Entrance> doors = new ArrayList<>();
  private final List<Conversation> conversations = new ArrayList<>();

  @Test
  void losesNoRequestAndLeaksNothing() throws Exception {
    Authority authority = new Authority();
    Path folder = Project.scratch("certificates");
    authority
        .issue("EC", "*.soak.test")
        .write(folder.resolve("tls.crt"), folder.resolve("tls.key"));
    try (rouse;
        ServerSocket echo = WebSocketEcho.serve();
        GrpcApp grpc = new GrpcApp(InsecureServerCredentials.create())) {
      rouse
          .set("KEDA_HTTP_PROXY_TLS_ENABLED", true)
          .set("KEDA_HTTP_PROXY_TLS_CERT_PATH", folder.resolve("tls.crt"))
          .set("KEDA_HTTP_PROXY_TLS_KEY_PATH", folder.resolve("tls.key"))
          .start();
      addApp(WebSocketEcho.APP, "http", echo.getLocalPort());
      addApp(GrpcEcho.APP, "grpc", grpc.server.getPort());
      Entrance edge = Entrance.plain(loopback(rouse.port(Door.EDGE)));
      Entrance secure =
          new Entrance(
              loopback(rouse.port("KEDA_HTTP_PROXY_TLS_PORT")),
              authority.clientContext().getSocketFactory());
      doors.addAll(List.of(edge, secure, Entrance.plain(loopback(rouse.port(Door.SERVLET)))));
      doors.forEach(door -> conversations.add(new WebSocketEcho(door)));
      conversations.add(new GrpcEcho(edge, InsecureChannelCredentials.create()));
      conversations.add(
          new GrpcEcho(
              secure,
              TlsChannelCredentials.newBuilder().trustManager(authority.trustManagers()).build()));
      new Soak(this).run();
    }
  }

  @Override
  public List<Entrance> doors() {
    return doors;
  }

  @Override
  public List<Conversation> conversations() {
    return conversations;
  }

  @Override
  public List<Server> servers() {
    return List.of(
        new Server(
            "rouse", rouse.process().handle().pid(), rouse.uri("KEDA_HTTP_ADMIN_PORT", "/")));
  }

  @Override
  public Path receipts() {
    return rouse.manifests().resolveSibling("receipts");
  }

  @Override
  public String container(String app) {
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-cp",
            Project.ROOT.resolve("arquillian-tests/target/test-classes").toString(),
            EchoApp.class.getName(),
            app,
            receipts().toString());
    return "command: " + new ObjectMapper().valueToTree(command);
  }

  /** In place, as an editor may, so that Rouse can meet the file while it is empty. */
  @Override
  public void apply(String name, String yaml) throws IOException {
    Files.writeString(rouse.manifests().resolve(name + ".yaml"), yaml);
  }

  @Override
  public void removeRoute(String name) {
    rouse.delete(name + ".yaml");
  }

  @Override
  public void kill(String replica) {
    rouse
        .process()
        .handle()
        .descendants()
        .filter(process -> replica.endsWith("-" + process.pid()))
        .forEach(
            process -> {
              process.destroyForcibly();
              Project.eventually().until(() -> !process.isAlive());
            });
  }

  @Override
  public List<Fault> faults() {
    return List.of();
  }

  private void addApp(String name, String appProtocol, int port) {
    new App(rouse)
        .appProtocol(appProtocol)
        .manifests(
            """
          apiVersion: http.keda.sh/v1beta1
          kind: InterceptorRoute
          metadata: {name: $NAME}
          spec:
            target: {service: $NAME, port: 80}
            rules: [{hosts: [%s]}]
            scalingMetric: {concurrency: {targetValue: 100}}
          """
                .formatted(Apps.host(name)))
        .ready(port);
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
