package dev.rouse.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.Commands;
import dev.rouse.harness.Door;
import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
  private static final String NAME = "rouse-" + System.getProperty("rouse.version");

  @Test
  void runsUnpackedElsewhereWithoutRootOrAJdkInAPathWithASpace(@TempDir Path temporary)
      throws IOException {
    Path folder = Files.createDirectory(temporary.resolve("my tools"));
    Path work = Files.createDirectory(temporary.resolve("my work"));
    Path home = folder.resolve(NAME);
    Path jre = Jre.link(folder.resolve("a jre"));
    Commands.run(
        "tar",
        "xzf",
        Project.ROOT.resolve("liberty-config/target/" + NAME + ".tar.gz").toString(),
        "-C",
        folder.toString());
    Commands.run("chmod", "a+rwx", temporary.toString(), work.toString());
    Commands.run("chmod", "-R", "a-w", home.toString());

    List<String> command = new ArrayList<>(List.of("env", "-C", work.toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
    }
    command.add(home.resolve("bin/rouse").toString());
    try (Rouse rouse = new Rouse().launcher(command.toArray(String[]::new))) {
      rouse.set("JAVA_HOME", "").set("PATH", jre.resolve("bin") + ":/usr/bin:/bin");
      rouse.set("ROUSE_MANIFESTS_DIR", home.resolve("examples/hello")).start();

      for (Door door : Door.values()) {
        assertThat(rouse.get(door, "localhost", "/").body()).startsWith("Hello from");
      }
      assertThat(rouse.process().handle().descendants())
          .anySatisfy(
              replica ->
                  assertThat(replica.info().command())
                      .hasValue(jre.resolve("bin/java").toString()));
      assertThat(rouse.process().handle().info().user().orElse("")).isNotEqualTo("root");
      rouse.process().handle().destroy();
      assertThat(rouse.process().awaitExit()).isZero();
      assertThat(rouse.log()).doesNotContain("WARNING", "ERROR");

      rouse.standalone().start();
      assertThat(rouse.admin("/metrics").body()).contains("\nrouse_routes 1\n");
      rouse.process().handle().destroy();
      assertThat(rouse.process().awaitExit()).isZero();
      assertThat(rouse.log()).doesNotContainIgnoringCase("WARNING", "ERROR");
    } finally {
      Commands.run("chmod", "-R", "u+w", home.toString());
    }
  }
}
