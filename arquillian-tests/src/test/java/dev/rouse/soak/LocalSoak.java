package dev.rouse.soak;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rouse.harness.Door;
import dev.rouse.harness.EchoApp;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One server with every role, both doors, and replicas that are processes. */
class LocalSoak implements Site {
  private final Rouse rouse = new Rouse().set("ROUSE_AUTOSCALER_SYNC_PERIOD", "500ms");

  @Test
  void losesNoRequestAndLeaksNothing() throws Exception {
    try (rouse) {
      rouse.start();
      new Soak(this).run();
    }
  }

  @Override
  public List<InetSocketAddress> doors() {
    return Stream.of(Door.values())
        .map(door -> new InetSocketAddress(InetAddress.getLoopbackAddress(), rouse.port(door)))
        .toList();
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
}
