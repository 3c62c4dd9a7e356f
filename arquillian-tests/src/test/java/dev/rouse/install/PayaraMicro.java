package dev.rouse.install;

import dev.rouse.harness.Commands;
import dev.rouse.harness.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Sets up Payara Micro as docs/deploying.md does, but on loopback. */
final class PayaraMicro {
  private static final Path DOWNLOADS = Path.of("target/dependency").toAbsolutePath();
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin/java").toString();

  private PayaraMicro() {}

  /** Returns the command that runs it in the foreground and deploys the EAR. */
  static List<String> create(Path folder, String httpPort) throws IOException {
    String jar = folder.resolve("payara-micro-ear.jar").toString();
    Commands.run(
        JAVA,
        "-jar",
        DOWNLOADS.resolve("payara-micro.jar").toString(),
        "--addLibs",
        DOWNLOADS.resolve("payara6/glassfish/modules").toString(),
        "--outputUberJar",
        jar);
    Path root = folder.resolve("root");
    Files.copy(
        Project.EAR, Files.createDirectories(root.resolve("autodeploy")).resolve("rouse.ear"));
    Path loopback =
        Files.writeString(
            folder.resolve("loopback.txt"),
            "set configs.config.server-config.network-config.network-listeners"
                + ".network-listener.http-listener.address=127.0.0.1\n");
    return List.of(
        JAVA,
        "-XX:TieredStopAtLevel=1",
        "-jar",
        jar,
        "--rootDir",
        root.toString(),
        "--port",
        httpPort,
        "--noHazelcast",
        "--disablePhoneHome",
        "--preBootCommandFile",
        loopback.toString());
  }
}
