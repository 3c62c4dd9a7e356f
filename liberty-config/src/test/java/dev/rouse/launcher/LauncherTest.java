package dev.rouse.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherTest {
  @TempDir Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private Path home;
  private Path server;

  @BeforeEach
  void layOutARelease() throws IOException {
    home = Files.createDirectories(folder.resolve("Rouse & \"co\""));
    server = folder.resolve("state/liberty/servers/rouse");
    Path config = Files.createDirectories(home.resolve("config"));
    for (File file : new File("src/main/liberty").listFiles()) {
      Files.copy(file.toPath(), config.resolve(file.getName()));
    }
    Files.createDirectories(home.resolve("examples/hello"));
    jar("lib/rouse-platform-local.jar", "rouse-core.jar");
    jar("lib/rouse-platform-kubernetes.jar", "rouse-core.jar client-java.jar");
    jar("rouse-scaler-ejb.jar", "lib/rouse-core.jar lib/grpc-api.jar");
    for (String library : List.of("rouse-core", "client-java", "grpc-api")) {
      jar("lib/" + library + ".jar", "");
    }
    Files.writeString(
        Files.createDirectories(home.resolve("wlp/lib/platform/java")).resolve("java9.options"),
        "# why\n--add-opens\njava.base/java.util=ALL-UNNAMED\n--add-opens\njava.base/gone=ALL-UNNAMED\n");
    environment.put("ROUSE_STATE_DIR", folder.resolve("state").toString());
    List<ServerSocket> sockets = new ArrayList<>();
    for (String name :
        List.of(
            "KEDA_HTTP_PROXY_PORT",
            "ROUSE_SERVLET_PORT",
            "KEDA_HTTP_ADMIN_PORT",
            "KEDA_HTTP_SCALER_PORT",
            "ROUSE_CONSOLE_PORT")) {
      sockets.add(listen());
      environment.put(name, Integer.toString(sockets.get(sockets.size() - 1).getLocalPort()));
    }
    for (ServerSocket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void aProxyLoadsNothingOfTheOtherRolesOrPlatform() throws IOException {
    prepare();
    assertThat(server.resolve("configDropins/defaults/console.xml")).exists();
    assertThat(server.resolve("apps/rouse.ear.xml")).content().contains("/lib/grpc-api.jar");

    environment.put("ROUSE_ROLES", "proxy");
    prepare();
    assertThat(server.resolve("configDropins/defaults").toFile().list())
        .containsExactly("proxy.xml");
    assertThat(server.resolve("apps/rouse.ear.xml"))
        .content()
        .contains("rouse-platform-local.jar", "/lib/rouse-core.jar", "Rouse &amp; &quot;co&quot;")
        .doesNotContain("rouse-admin-console", "kubernetes", "client-java", "scaler", "grpc-api");
  }

  @Test
  void theUsersOptionsComeAfterOurs() throws IOException {
    environment.put("ROUSE_JAVA_OPTS", " -Xms1g   -Dpath=a\\b ");
    assertThat(prepare())
        .containsSubsequence(
            "\"-XX:+ExitOnOutOfMemoryError\"", "\"-Xms1g\"", "\"-Dpath=a\\\\b\"", "\"-cp\"");
  }

  @Test
  void theUsersCollectorReplacesOurs() throws IOException {
    environment.put("ROUSE_JAVA_OPTS", "-XX:+UseG1GC");
    assertThat(prepare())
        .filteredOn(argument -> argument.endsWith("GC\""))
        .containsExactly("\"-XX:+UseG1GC\"");
  }

  @Test
  void packagesThatThisJavaLacksAreNotOpened() throws IOException {
    assertThat(prepare())
        .filteredOn(argument -> argument.contains("--add-opens"))
        .containsExactly("\"--add-opens=java.base/java.util=ALL-UNNAMED\"");
  }

  @Test
  void aPortInUseIsNamedWithItsSetting() throws IOException {
    try (ServerSocket other = listen()) {
      environment.put("ROUSE_CONSOLE_PORT", Integer.toString(other.getLocalPort()));
      assertThatThrownBy(this::prepare)
          .hasMessageContainingAll("Port " + other.getLocalPort(), "ROUSE_CONSOLE_PORT");

      environment.put("ROUSE_ROLES", "proxy,control");
      assertThat(prepare()).isNotEmpty();
    }
  }

  @Test
  void twoSettingsCannotShareAPort() {
    environment.put("ROUSE_SERVLET_PORT", environment.get("KEDA_HTTP_PROXY_PORT"));
    assertThatThrownBy(this::prepare)
        .hasMessageStartingWith("KEDA_HTTP_PROXY_PORT and ROUSE_SERVLET_PORT are both");
  }

  @Test
  void aFolderThatIsMissingIsNamed() {
    assertThatThrownBy(() -> Launcher.prepare(home, Optional.of("no such"), environment))
        .hasMessageStartingWith("\"no such\" is not a folder");
  }

  @Test
  void aStateFolderThatCannotBeMadeIsNamed() throws IOException {
    Files.createFile(folder.resolve("state"));
    assertThatThrownBy(this::prepare).hasMessageContainingAll("Cannot write to", "ROUSE_STATE_DIR");
  }

  @Test
  void aFolderWithoutLibertyIsNamed() {
    environment.put("ROUSE_LIBERTY_HOME", folder.toString());
    assertThatThrownBy(this::prepare)
        .hasMessageContainingAll("holds no Open Liberty", "ROUSE_LIBERTY_HOME");
  }

  @Test
  void kubernetesTakesNoFolder() throws IOException {
    environment.put("ROUSE_PLATFORM", "kubernetes");
    assertThat(prepare()).noneMatch(argument -> argument.contains("ROUSE_MANIFESTS_DIR"));
    assertThatThrownBy(() -> Launcher.prepare(home, Optional.of("."), environment))
        .hasMessageContaining("the manifests come from the cluster");
  }

  @Test
  void aFolderMeansTheLocalPlatformEvenInAPod() throws IOException {
    environment.put("KUBERNETES_SERVICE_HOST", "api.test");
    assertThat(prepare()).contains("\"-DROUSE_PLATFORM=kubernetes\"");
    assertThat(Launcher.prepare(home, Optional.of("."), environment))
        .content()
        .contains("-DROUSE_PLATFORM=local");
  }

  private void jar(String name, String classPath) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Class-Path", classPath);
    Path file = home.resolve("rouse.ear").resolve(name);
    Files.createDirectories(file.getParent());
    new JarOutputStream(Files.newOutputStream(file), manifest).close();
  }

  private List<String> prepare() throws IOException {
    return Files.readAllLines(Launcher.prepare(home, Optional.empty(), environment));
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }
}
