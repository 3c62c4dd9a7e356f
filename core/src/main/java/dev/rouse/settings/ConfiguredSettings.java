package dev.rouse.settings;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;

/** Reads the server's {@link Settings} from MicroProfile Config. */
@Singleton
public class ConfiguredSettings {
  @Produces
  @Singleton
  Settings settings() {
    return read();
  }

  /** For what runs before there are beans. */
  public static Settings read() {
    Config config = ConfigProvider.getConfig();
    // The raw value, because "${" in a password or a header is text and not an expression.
    return Settings.from(name -> Optional.ofNullable(config.getConfigValue(name).getRawValue()));
  }
}
