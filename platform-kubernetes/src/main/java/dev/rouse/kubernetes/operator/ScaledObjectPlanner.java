package dev.rouse.kubernetes.operator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.MergePatch;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.settings.ClusterSettings;
import dev.rouse.settings.ScalerSettings;
import dev.rouse.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Derives a ScaledObject as the add-on does. It touches only the fields that it derives, so what
 * KEDA and people add to the ScaledObject stays.
 */
final class ScaledObjectPlanner {
  static final String SKIP = "httpscaledobject.keda.sh/skip-scaledobject-creation";
  static final String ORPHAN = "httpscaledobject.keda.sh/orphan-scaledobject";

  /** Followed by "labels" or "annotations": the keys that were copied, and so may be removed. */
  private static final String COPIED = "internal.rouse.dev/copied-";

  private static final int POLLING_SECONDS = 15;

  private final boolean underKeda;
  private final String scalerAddress;
  private final Optional<String> authentication;

  ScaledObjectPlanner(Settings settings) {
    underKeda = settings.get(ScalerSettings.AUTOSCALER).equals("keda");
    scalerAddress = ClusterSettings.scalerAddress(settings);
    authentication = settings.get(ClusterSettings.SCALER_AUTHENTICATION);
  }

  Plan plan(JsonNode owner, Optional<ObjectNode> existing, boolean kedaInstalled) {
    boolean orphan = Metadata.annotation(owner, ORPHAN).equals("true");
    boolean wanted = underKeda && !orphan && !Metadata.annotation(owner, SKIP).equals("true");
    if (existing.isEmpty()) {
      return wanted ? create(owner, kedaInstalled) : new Plan.Nothing();
    }
    ObjectNode current = existing.get();
    List<JsonNode> otherOwners = ownersOtherThan(owner, current);
    if (Metadata.isDeleting(current)) {
      return new Plan.Nothing();
    }
    if (otherOwners.size() == current.at("/metadata/ownerReferences").size()) {
      return wanted ? foreign(owner) : new Plan.Nothing();
    }
    ObjectNode patch = MergePatch.conditionalOn(current);
    patch.withObjectProperty("metadata").putArray("ownerReferences").addAll(otherOwners);
    if (orphan) {
      return new Plan.Orphan(patch);
    }
    if (!wanted) {
      return new Plan.Delete(Metadata.version(current));
    }
    derive(owner, current, patch);
    return MergePatch.changes(patch, current) ? new Plan.Update(patch) : new Plan.Nothing();
  }

  private Plan create(JsonNode owner, boolean kedaInstalled) {
    if (!kedaInstalled) {
      return new Plan.Blocked(
          "the cluster has no ScaledObject CRD; install KEDA, or set ROUSE_AUTOSCALER to builtin");
    }
    ObjectNode object = Resource.SCALED_OBJECT.newObject(Metadata.key(owner));
    derive(owner, MissingNode.getInstance(), object);
    return new Plan.Create(MergePatch.withoutRemovals(object));
  }

  private static Plan foreign(JsonNode owner) {
    return new Plan.Blocked(
        "ScaledObject %s belongs to someone else; delete it, or annotate this object %s=true"
            .formatted(Metadata.key(owner).name(), SKIP));
  }

  private static List<JsonNode> ownersOtherThan(JsonNode owner, JsonNode current) {
    return current
        .at("/metadata/ownerReferences")
        .valueStream()
        .filter(
            reference ->
                !reference.path("kind").equals(owner.path("kind"))
                    || !reference.path("name").equals(owner.at("/metadata/name")))
        .toList();
  }

  private void derive(JsonNode owner, JsonNode current, ObjectNode patch) {
    ObjectNode metadata = patch.withObjectProperty("metadata");
    metadata
        .withArrayProperty("ownerReferences")
        .add(Metadata.reference(owner).put("controller", true).put("blockOwnerDeletion", true));
    copy("labels", owner, current, metadata);
    copy("annotations", owner, current, metadata);

    JsonNode from = owner.path("spec");
    ObjectNode spec = patch.putObject("spec");
    for (String field : List.of("apiVersion", "kind", "name")) {
      // KEDA drops an empty text whenever it stores the object, which would look like a change.
      String text = from.path("scaleTargetRef").path(field).asText();
      spec.withObjectProperty("scaleTargetRef").put(field, text.isEmpty() ? null : text);
    }
    spec.put("pollingInterval", POLLING_SECONDS);
    spec.set("cooldownPeriod", from.get("scaledownPeriod"));
    spec.set("initialCooldownPeriod", from.get("initialCooldownPeriod"));
    spec.set("minReplicaCount", from.path("replicas").get("min"));
    spec.set("maxReplicaCount", from.path("replicas").get("max"));
    spec.putObject("advanced").put("restoreToOriginalReplicaCount", true);

    ObjectNode trigger = spec.putArray("triggers").addObject().put("type", "external-push");
    trigger
        .putObject("metadata")
        .put("scalerAddress", scalerAddress)
        .put("httpScaledObject", Metadata.key(owner).name());
    authentication.ifPresent(
        name ->
            trigger
                .putObject("authenticationRef")
                .put("kind", "ClusterTriggerAuthentication")
                .put("name", name));
  }

  private static void copy(String field, JsonNode owner, JsonNode current, ObjectNode metadata) {
    ObjectNode copies = metadata.withObjectProperty(field);
    Arrays.stream(Metadata.annotation(current, COPIED + field).split(","))
        .filter(key -> !key.isEmpty())
        .forEach(copies::putNull);
    SortedSet<String> keys = new TreeSet<>();
    owner
        .path("metadata")
        .path(field)
        .forEachEntry(
            (key, value) -> {
              if (!key.startsWith(COPIED)) {
                copies.set(key, value);
                keys.add(key);
              }
            });
    metadata
        .withObjectProperty("annotations")
        .put(COPIED + field, keys.isEmpty() ? null : String.join(",", keys));
  }
}
