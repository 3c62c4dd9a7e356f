package dev.rouse.launcher;

import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Liberty's server folder, inside the state folder, with only what the roles need. */
final class LibertyServer {
  static final String NAME = "rouse";

  private final Path home;
  private final Path state;
  private final Settings settings;

  LibertyServer(Path home, Path state, Settings settings) {
    this.home = home;
    this.state = state;
    this.settings = settings;
  }

  Path state() {
    return state;
  }

  /** The script points {@code WLP_USER_DIR} at "liberty". */
  private Path directory() {
    return state.resolve("liberty/servers").resolve(NAME);
  }

  void configure() throws IOException {
    write("server.xml", template("server.xml"));
    write("bootstrap.properties", template("bootstrap.properties") + variables());
    write("apps/rouse.ear.xml", LooseApplication.describe(home.resolve("rouse.ear"), settings));
    boolean proxy = settings.hasRole(Role.PROXY);
    boolean console = settings.hasRole(Role.CONSOLE);
    include("proxy.xml", proxy);
    include("scaler.xml", LooseApplication.needsScaler(settings));
    include("console.xml", console);
    include("console-beside-proxy.xml", console && proxy);
  }

  private String variables() {
    boolean proxy = settings.hasRole(Role.PROXY);
    String address = settings.get(ServerSettings.BIND_ADDRESS);
    return """
        rouse.bind.address=%s
        rouse.servlet.port=%s
        rouse.console.port=%s
        rouse.default.endpoint=%s
        rouse.interceptor.host=%s
        rouse.console.host=%s
        """
        .formatted(
            address,
            settings.get(ServerSettings.SERVLET_PORT),
            settings.get(ServerSettings.CONSOLE_PORT),
            proxy ? "servlet" : settings.hasRole(Role.CONSOLE) ? "console" : "defaultHttpEndpoint",
            proxy ? "default_host" : "unreachable",
            proxy ? "console" : "default_host");
  }

  private void include(String name, boolean wanted) throws IOException {
    String file = "configDropins/defaults/" + name;
    if (wanted) {
      write(file, template(name));
    } else {
      Files.deleteIfExists(directory().resolve(file));
    }
  }

  private String template(String name) throws IOException {
    return Files.readString(home.resolve("config").resolve(name));
  }

  /** A file that is touched needlessly costs Liberty its caches. */
  private void write(String name, String content) throws IOException {
    Path file = directory().resolve(name);
    if (!Files.exists(file) || !Files.readString(file).equals(content)) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, content);
    }
  }
}
