package dev.rouse.kubernetes.store;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.RefusedException;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Origin;
import dev.rouse.store.ManifestStore;
import dev.rouse.store.ManifestText;
import dev.rouse.store.StoreException;
import dev.rouse.store.Stored;
import dev.rouse.store.Writes;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saves objects through the API server, with the credentials that it was given. */
final class ClusterStore implements ManifestStore {
  /** The cluster's own bookkeeping: hidden from the editor, and carried over by a save. */
  private static final List<JsonPointer> MAINTAINED =
      Stream.of(
              "/status",
              "/metadata/uid",
              "/metadata/resourceVersion",
              "/metadata/generation",
              "/metadata/creationTimestamp",
              "/metadata/managedFields",
              "/metadata/finalizers",
              "/metadata/annotations/kubectl.kubernetes.io~1last-applied-configuration")
          .map(JsonPointer::compile)
          .toList();

  /** A status update between the read and the write is no conflict, so the write is repeated. */
  private static final int ATTEMPTS = 5;

  private final ApiServer api;

  ClusterStore(ApiServer api) {
    this.api = api;
  }

  @Override
  public Optional<Stored> read(Manifest.Id id) {
    return call(() -> api.get(Resource.of(id.kind()), id.key())).map(object -> stored(id, object));
  }

  @Override
  public Stored save(Manifest.Id id, String text, @Nullable String version) {
    ObjectNode wanted = (ObjectNode) Writes.checkText(id, text);
    wanted.withObjectProperty("metadata").put("namespace", id.key().namespace());
    Resource resource = Resource.of(id.kind());
    return stored(
        id,
        call(
            () -> {
              Optional<Stored> current = read(id);
              Writes.checkVersion(id, current, version);
              return current.isEmpty()
                  ? api.create(resource, withMaintained(wanted, MissingNode.getInstance()))
                  : api.replace(resource, withMaintained(wanted, current.get().manifest().tree()));
            }));
  }

  @Override
  public void delete(Manifest.Id id, String version) {
    Writes.checkId(id);
    call(
        () -> {
          Optional<Stored> current = read(id);
          Writes.checkVersion(id, current, version);
          return api.delete(
              Resource.of(id.kind()), id.key(), current.orElseThrow().manifest().version());
        });
  }

  private static Stored stored(Manifest.Id id, ObjectNode object) {
    ObjectNode editable = withMaintained(object, MissingNode.getInstance());
    if (editable.at("/metadata/annotations").isEmpty()) {
      editable.withObjectProperty("metadata").remove("annotations");
    }
    return new Stored(Manifest.of(id.kind(), object, Origin.CLUSTER), ManifestText.write(editable));
  }

  /** A copy of the object whose maintained fields are those of the source. */
  private static ObjectNode withMaintained(ObjectNode object, JsonNode source) {
    ObjectNode copy = object.deepCopy();
    for (JsonPointer field : MAINTAINED) {
      String name = field.last().getMatchingProperty();
      if (!source.at(field).isMissingNode()) {
        copy.withObject(field.head(), JsonNode.OverwriteMode.ALL, false)
            .set(name, source.at(field));
      } else if (copy.at(field.head()) instanceof ObjectNode parent) {
        parent.remove(name);
      }
    }
    return copy;
  }

  private static <T> T call(Call<T> call) {
    for (int attempt = 1; ; attempt++) {
      try {
        return call.make();
      } catch (IOException e) {
        if (!(e instanceof RefusedException refused && refused.isConflict())
            || attempt == ATTEMPTS) {
          throw explain(e);
        }
      }
    }
  }

  static StoreException explain(IOException e) {
    String said = "Kubernetes says: " + e.getMessage();
    return switch (e instanceof RefusedException refused ? refused.status() : 0) {
      case 401, 403 -> StoreException.forbidden(said);
      case 400, 404, 413, 422 -> StoreException.rejected(said);
      case 409 -> StoreException.conflict(said);
      default -> StoreException.unavailable("The Kubernetes API cannot be reached; try again.");
    };
  }

  private interface Call<T> {
    T make() throws IOException;
  }
}
