package dev.rouse.launcher;

import dev.rouse.launch.LaunchSettings;
import dev.rouse.launch.PortCheck;
import dev.rouse.launch.StateFolder;
import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.InvalidSettingException;
import dev.rouse.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/**
 * The first half of {@code rouse run}. It prints the path of a file of {@code java} arguments, with
 * which the script then starts the server.
 */
public final class Launcher {
  private Launcher() {}

  /** Takes the release's folder and, optionally, the folder of manifests. */
  public static void main(String[] arguments) {
    try {
      Optional<String> manifests = Arrays.stream(arguments).skip(1).findFirst();
      System.out.println(prepare(Path.of(arguments[0]), manifests, System.getenv()));
    } catch (StartException | InvalidSettingException e) {
      System.err.println("Rouse cannot start. " + e.getMessage());
      System.exit(1);
    }
  }

  static Path prepare(Path home, Optional<String> manifests, Map<String, String> environment) {
    LaunchSettings launch = LaunchSettings.resolve(home, manifests, environment);
    Settings settings = launch.settings();
    PortCheck.requireFree(settings, true);
    StateFolder state = new StateFolder(settings);
    try {
      // Liberty takes a lock of its own.
      state.lock().close();
      LibertyServer server = new LibertyServer(home, state.path(), settings);
      server.configure();
      return new JavaCommand(home, server, settings).write(launch.overrides());
    } catch (IOException e) {
      throw state.notWritable(e);
    }
  }
}
