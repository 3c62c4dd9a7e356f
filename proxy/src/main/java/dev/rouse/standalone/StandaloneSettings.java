package dev.rouse.standalone;

import dev.rouse.launch.LaunchSettings;
import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the settings of {@code rouse proxy}, and refuses those that need an application server. */
final class StandaloneSettings {
  private StandaloneSettings() {}

  static Settings read(Path home, Optional<String> manifests, Map<String, String> environment) {
    Map<String, String> values = new HashMap<>(environment);
    String roles = ServerSettings.ROLES.name();
    if (values.getOrDefault(roles, "").isBlank()) {
      values.put(roles, "proxy");
    }
    Settings settings = LaunchSettings.resolve(home, manifests, values).settings();
    if (!settings.get(ServerSettings.ROLES).equals(Set.of(Role.PROXY))) {
      throw new StartException(
          "%s cannot be %s: \"rouse proxy\" has only the proxy role. Unset it, or use \"rouse run\"."
              .formatted(roles, Printable.quoted(values.getOrDefault(roles, ""))));
    }
    if (!settings.get(ProxySettings.EDGE_ENABLED)) {
      throw new StartException(
          "%s cannot be false: \"rouse proxy\" has no servlet. Unset it, or use \"rouse run\"."
              .formatted(ProxySettings.EDGE_ENABLED));
    }
    return settings;
  }
}
