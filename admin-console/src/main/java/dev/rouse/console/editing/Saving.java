package dev.rouse.console.editing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.catalog.Catalog;
import dev.rouse.console.Refusal;
import dev.rouse.console.security.User;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Yaml;
import dev.rouse.store.ManifestText;
import dev.rouse.store.StoreException;
import dev.rouse.store.Stored;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes an object for a user, and returns once the change is in service here. */
@Singleton
final class Saving {
  /** A save is live well within this; if not, it is saved all the same. */
  private static final Duration MAX_WAIT = Duration.ofSeconds(3);

  private static final int ATTEMPTS = 3;

  private final Catalog catalog;
  private final Object published = new Object();

  @Inject
  Saving(Catalog catalog) {
    this.catalog = catalog;
    catalog.onChange(
        snapshot -> {
          synchronized (published) {
            published.notifyAll();
          }
        });
  }

  Stored save(User user, Manifest.Id id, String text, @Nullable String version) {
    Stored saved = user.writerOf(id).save(id, text, version);
    JsonNode tree = saved.manifest().tree();
    awaitLive(
        id,
        live ->
            live.isPresent()
                && Stream.of("/spec", "/data", "/metadata/annotations")
                    .allMatch(
                        part -> ManifestText.same(live.get().tree().at(part), tree.at(part))));
    return saved;
  }

  void delete(User user, Manifest.Id id, String version) {
    user.writerOf(id).delete(id, version);
    awaitLive(id, Optional::isEmpty);
  }

  /** Changes a few fields of whatever the object holds now. A missing ConfigMap is created. */
  void change(User user, Manifest.Id id, Consumer<Draft> change) {
    for (int attempt = 1; ; attempt++) {
      Optional<Stored> current = user.writerOf(id).read(id);
      try {
        save(user, id, changed(id, current, change), current.map(Stored::version).orElse(null));
        return;
      } catch (StoreException e) {
        if (e.reason() != StoreException.Reason.CONFLICT || attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /** The text that {@link #change} would save. */
  static String changed(Manifest.Id id, Optional<Stored> current, Consumer<Draft> change) {
    String before = current.map(Stored::text).orElseGet(() -> emptyConfigMap(id));
    Draft draft = new Draft(id.kind(), Yaml.parse(before));
    change.accept(draft);
    String after = edit(before, draft.tree());
    if (id.kind() != Kind.CONFIG_MAP) {
      Checked.of(after, current.orElse(null)).valid();
    }
    return after;
  }

  static String edit(String text, JsonNode wanted) {
    try {
      return ManifestText.edit(text, wanted);
    } catch (IllegalArgumentException e) {
      throw new Refusal(422, e.getMessage() + ".");
    }
  }

  private static String emptyConfigMap(Manifest.Id id) {
    if (id.kind() != Kind.CONFIG_MAP) {
      throw Refusal.noRoute(id.key());
    }
    return ConfigMaps.empty(id.key());
  }

  private void awaitLive(Manifest.Id id, Predicate<Optional<Manifest>> isLive) {
    long deadline = System.nanoTime() + MAX_WAIT.toNanos();
    synchronized (published) {
      try {
        while (!isLive.test(catalog.snapshot().manifest(id)) && deadline - System.nanoTime() > 0) {
          TimeUnit.NANOSECONDS.timedWait(published, deadline - System.nanoTime());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
