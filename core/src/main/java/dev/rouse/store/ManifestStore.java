package dev.rouse.store;

import dev.rouse.manifest.Manifest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes objects where the platform keeps them; the platform then reports the change like
 * any other. Calls block, and throw a {@link StoreException} when nothing was changed.
 */
public interface ManifestStore {

  /** The object as it is now, which may be newer than the catalog's. */
  Optional<Stored> read(Manifest.Id id);

  /**
   * Makes the text the object's.
   *
   * @param version the one that was read; absent if the object must not exist yet
   */
  Stored save(Manifest.Id id, String text, @Nullable String version);

  /** Removes the object if it still has that version. */
  void delete(Manifest.Id id, String version);
}
