package dev.rouse.launcher;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The server's command line, as a file for {@code java @file}. */
final class JavaCommand {
  private static final Pattern COLLECTOR = Pattern.compile("-XX:\\+Use\\w+GC");

  private final Path home;
  private final Path liberty;
  private final LibertyServer server;
  private final Settings settings;

  JavaCommand(Path home, LibertyServer server, Settings settings) {
    this.home = home;
    this.liberty = settings.get(ServerSettings.LIBERTY_HOME).orElse(home.resolve("wlp"));
    this.server = server;
    this.settings = settings;
  }

  Path write(Map<String, String> properties) throws IOException {
    List<String> arguments = new ArrayList<>(moduleAccess());
    List<String> users =
        settings
            .get(ServerSettings.JAVA_OPTS)
            .map(text -> List.of(text.split("\\s+")))
            .orElse(List.of());
    arguments.addAll(options(home.resolve("config/jvm.options")));
    if (users.stream().anyMatch(COLLECTOR.asMatchPredicate())) {
      // The JVM refuses two collectors, and this ratio is meant for ours.
      arguments.removeIf(
          option -> COLLECTOR.matcher(option).matches() || option.startsWith("-XX:NewRatio="));
    }
    if (hasOption("TrimNativeHeapInterval")) {
      // Hands back the tens of megabytes that the compiler has freed.
      arguments.add("-XX:TrimNativeHeapInterval=3000");
    }
    arguments.add("-Djava.io.tmpdir=" + server.state().resolve("tmp"));
    arguments.add("-Dcom.ibm.ws.logging.log.directory=" + server.state().resolve("logs"));
    arguments.add("-Drouse.standalone=true");
    List<String> curves = settings.get(TlsSettings.CURVE_PREFERENCES);
    if (!curves.isEmpty()) {
      arguments.add("-Djdk.tls.namedGroups=" + String.join(",", curves));
    }
    properties.forEach((name, value) -> arguments.add("-D" + name + "=" + value));
    arguments.addAll(users);
    String classPath =
        home.resolve("bin/rouse-launcher.jar") + ":" + liberty.resolve("bin/tools/ws-server.jar");
    arguments.addAll(List.of("-cp", classPath, Server.class.getName(), LibertyServer.NAME));
    Path file = server.state().resolve("java.args");
    return Files.write(
        file, arguments.stream().map(JavaCommand::quote).toList(), Charset.defaultCharset());
  }

  /** Liberty's own list, less the packages that this Java lacks and would warn about. */
  private List<String> moduleAccess() throws IOException {
    Path file = liberty.resolve("lib/platform/java/java9.options");
    if (!Files.isReadable(file)) {
      throw new StartException(
          "%s holds no Open Liberty. Set %s to a wlp folder."
              .formatted(Printable.quoted(liberty.toString()), ServerSettings.LIBERTY_HOME));
    }
    List<String> lines = options(file);
    List<String> access = new ArrayList<>();
    for (int i = 0; i + 1 < lines.size(); i += 2) {
      String[] target = lines.get(i + 1).split("[/=]");
      if (ModuleLayer.boot()
          .findModule(target[0])
          .filter(module -> module.getPackages().contains(target[1]))
          .isPresent()) {
        access.add(lines.get(i) + "=" + lines.get(i + 1));
      }
    }
    return access;
  }

  private static boolean hasOption(String name) {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm != null && jvm.getVMOption(name) != null;
    } catch (IllegalArgumentException | LinkageError e) {
      return false;
    }
  }

  private static List<String> options(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .toList();
  }

  private static String quote(String argument) {
    return '"' + argument.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
