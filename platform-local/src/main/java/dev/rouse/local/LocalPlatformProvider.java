package dev.rouse.local;

import dev.rouse.catalog.Catalog;
import dev.rouse.endpoints.Services;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.platform.Platform;
import dev.rouse.platform.PlatformProvider;
import dev.rouse.settings.Settings;
import java.time.Clock;

/** Makes the local platform for {@code rouse proxy}. */
public final class LocalPlatformProvider implements PlatformProvider {
  @Override
  public String name() {
    return LocalPlatform.NAME;
  }

  @Override
  public Platform create(Settings settings, Catalog catalog, Services services, Clock clock) {
    return new LocalPlatform(settings, catalog, services, new ManifestParser());
  }
}
