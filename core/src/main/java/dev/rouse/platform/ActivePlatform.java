package dev.rouse.platform;

import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The platform that {@code ROUSE_PLATFORM} selects. It runs while the server does. */
@Singleton
public final class ActivePlatform implements Part {
  private final Supplier<Platform> selected;
  private volatile @Nullable Platform platform;

  @Inject
  ActivePlatform(Instance<Platform> platforms, Settings settings) {
    String name = settings.get(ServerSettings.PLATFORM);
    // Looked up late, so that a platform may depend on beans that depend on this.
    selected =
        () ->
            platforms.stream()
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new StartException("This build has no platform " + name + "."));
  }

  /** For a process without a container. */
  public ActivePlatform(Platform platform) {
    selected = () -> platform;
  }

  private Platform get() {
    Platform known = platform;
    if (known == null) {
      known = selected.get();
      platform = known;
    }
    return known;
  }

  public Workloads workloads() {
    return get().workloads();
  }

  public Fleet fleet() {
    return get().fleet();
  }

  @Override
  public Stage stage() {
    return Stage.PLATFORM;
  }

  @Override
  public void start() {
    get().start();
  }

  @Override
  public void stop() {
    if (platform != null) {
      get().stop();
    }
  }
}
