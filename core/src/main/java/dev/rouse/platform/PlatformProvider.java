package dev.rouse.platform;

import dev.rouse.catalog.Catalog;
import dev.rouse.endpoints.Services;
import dev.rouse.settings.Settings;
import java.time.Clock;

/** Makes a {@link Platform} where no container does. {@link java.util.ServiceLoader} finds it. */
public interface PlatformProvider {
  /** The same as {@link Platform#name}. */
  String name();

  Platform create(Settings settings, Catalog catalog, Services services, Clock clock);
}
