package dev.rouse.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.manifest.Yaml;
import dev.rouse.reading.Names;
import dev.rouse.text.Printable;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The checks that every {@link ManifestStore} makes before it changes anything. */
public final class Writes {

  /** A Deployment names a command, and so is not among them. */
  private static final Set<Kind> WRITABLE =
      Set.of(Kind.INTERCEPTOR_ROUTE, Kind.HTTP_SCALED_OBJECT, Kind.SCALED_OBJECT, Kind.CONFIG_MAP);

  private Writes() {}

  /** Refuses a kind that may not be written, and a name that is not well formed. */
  public static void checkId(Manifest.Id id) {
    if (!WRITABLE.contains(id.kind())) {
      throw StoreException.forbidden("A " + id.kind() + " cannot be changed from here.");
    }
    if (!Names.areValid(id.key())) {
      throw StoreException.rejected(
          Printable.quoted(id.key().toString())
              + " is not a valid name; use lower-case letters, digits and dashes.");
    }
  }

  /** The object in the text, which must be that one and no other. */
  public static JsonNode checkText(Manifest.Id id, String text) {
    checkId(id);
    JsonNode tree;
    try {
      tree = Yaml.parse(text);
    } catch (IllegalArgumentException e) {
      throw StoreException.rejected("The text " + e.getMessage() + ".");
    }
    if (!tree.path("kind").asText().equals(id.kind().toString())
        || !Manifest.of(id.kind(), tree, Origin.CLUSTER).id().equals(id)) {
      throw StoreException.rejected("The text must hold " + id + ".");
    }
    return tree;
  }

  /** Refuses to overwrite what the writer has not seen. */
  public static void checkVersion(
      Manifest.Id id, Optional<Stored> current, @Nullable String version) {
    if (version == null && current.isPresent()) {
      throw StoreException.conflict(id + " already exists.");
    }
    if (version != null && current.isEmpty()) {
      throw StoreException.conflict(id + " was deleted after you opened it.");
    }
    if (version != null && !current.orElseThrow().version().equals(version)) {
      throw StoreException.conflict(id + " was changed after you opened it.");
    }
  }
}
