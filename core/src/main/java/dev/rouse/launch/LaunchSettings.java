package dev.rouse.launch;

import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The settings of one command.
 *
 * @param overrides the values that its command line decides, which win over the environment
 */
public record LaunchSettings(Settings settings, Map<String, String> overrides) {
  /**
   * Chooses the platform, and makes the folders absolute.
   *
   * @param home the release's folder
   * @param manifests the folder that the command line names
   */
  public static LaunchSettings resolve(
      Path home, Optional<String> manifests, Map<String, String> environment) {
    Map<String, String> values = new HashMap<>(environment);
    String platform = ServerSettings.PLATFORM.name();
    if (manifests.isPresent() && values.getOrDefault(platform, "").isBlank()) {
      // Naming a folder means the local platform, even in a pod.
      values.put(platform, "local");
    }
    Settings settings = Settings.of(values);
    Path state = settings.get(ServerSettings.STATE_DIR).toAbsolutePath().normalize();
    Map<String, String> overrides = new LinkedHashMap<>();
    overrides.put(platform, settings.get(ServerSettings.PLATFORM));
    overrides.put(ServerSettings.STATE_DIR.name(), state.toString());
    if (ServerSettings.isLocal(settings)) {
      String name = ServerSettings.MANIFESTS_DIR.name();
      Path folder =
          manifests
              .or(() -> Optional.ofNullable(environment.get(name)).filter(text -> !text.isBlank()))
              .map(Path::of)
              .orElse(home.resolve("examples/hello"));
      overrides.put(name, existing(folder).toString());
    } else if (manifests.isPresent()) {
      throw new StartException(
          "On Kubernetes the manifests come from the cluster. Leave the folder out, or set"
              + " ROUSE_PLATFORM=local.");
    }
    values.putAll(overrides);
    return new LaunchSettings(Settings.of(values), overrides);
  }

  private static Path existing(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new StartException(
          Printable.quoted(folder.toString()) + " is not a folder. Name a folder of manifests.");
    }
    return folder.toAbsolutePath().normalize();
  }
}
