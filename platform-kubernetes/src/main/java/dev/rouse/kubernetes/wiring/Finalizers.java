package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.MergePatch;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Keeps a deleted route in service until nothing sends its requests to the proxies any more. */
final class Finalizers {

  private static final String NAME = "internal.rouse.dev/autowiring";

  private final Informers informers;

  Finalizers(Informers informers) {
    this.informers = informers;
  }

  static boolean isOn(JsonNode object) {
    return Metadata.hasFinalizer(object, NAME);
  }

  /** The objects of a namespace that have the finalizer. */
  Map<Manifest.Id, ObjectNode> in(String namespace) {
    Map<Manifest.Id, ObjectNode> held = new HashMap<>();
    for (Kind kind : Kind.ROUTES) {
      informers.shared(Resource.of(kind)).in(namespace).stream()
          .filter(Finalizers::isOn)
          .forEach(object -> held.put(new Manifest.Id(kind, Metadata.key(object)), object));
    }
    return held;
  }

  void add(Manifest.Id id, Writes writes) throws IOException {
    ObjectNode object = informers.shared(Resource.of(id.kind())).get(id.key()).orElse(null);
    if (object != null && !Metadata.isDeleting(object) && !isOn(object)) {
      ObjectNode patch = MergePatch.withoutFinalizer(object, NAME);
      patch.withArray("/metadata/finalizers").add(NAME);
      writes.patch(Resource.of(id.kind()), object, patch);
    }
  }

  void remove(Manifest.Id id, ObjectNode object, Writes writes) throws IOException {
    writes.patch(Resource.of(id.kind()), object, MergePatch.withoutFinalizer(object, NAME));
  }
}
