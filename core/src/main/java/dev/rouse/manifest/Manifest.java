package dev.rouse.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.route.ObjectKey;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.UUID;

/**
 * One object as its author wrote it, valid or not.
 *
 * @param tree shared between threads, so edit only a {@code deepCopy()}
 * @param version changes whenever the object does
 */
public record Manifest(Kind kind, ObjectKey key, JsonNode tree, Origin origin, String version) {
  /** The version is a cluster's {@code resourceVersion}, or a hash of what a file says. */
  public static Manifest of(Kind kind, JsonNode tree, Origin origin) {
    JsonNode metadata = tree.path("metadata");
    String namespace = metadata.path("namespace").asText("").strip();
    ObjectKey key =
        new ObjectKey(
            namespace.isEmpty() ? "default" : namespace, metadata.path("name").asText("").strip());
    String version =
        origin.isFile()
            ? UUID.nameUUIDFromBytes(tree.toString().getBytes(UTF_8)).toString()
            : metadata.path("resourceVersion").asText("");
    return new Manifest(kind, key, tree, origin, version);
  }

  public Id id() {
    return new Id(kind, key);
  }

  /** The same object in another place. */
  public Manifest at(Origin place) {
    return new Manifest(kind, key, tree, place, version);
  }

  /**
   * Its {@code creationTimestamp}. Objects without one are equally old, and older than the rest.
   */
  public Instant created() {
    JsonNode written = tree.path("metadata").path("creationTimestamp");
    try {
      return written.isTextual() ? Scalars.time(written.asText()).toInstant() : Instant.EPOCH;
    } catch (IllegalArgumentException reportedWithTheObject) {
      return Instant.EPOCH;
    }
  }

  public Optional<String> annotation(String name) {
    JsonNode value = tree.path("metadata").path("annotations").path(name);
    return value.isValueNode() && !value.isNull() ? Optional.of(value.asText()) : Optional.empty();
  }

  /** Leaves the tree out, so that a Secret never reaches a log. */
  @Override
  public String toString() {
    return id().toString();
  }

  /** What tells one object from all others. */
  public record Id(Kind kind, ObjectKey key) implements Comparable<Id> {
    private static final Comparator<Id> ORDER =
        Comparator.comparing(Id::key).thenComparing(Id::kind);

    @Override
    public int compareTo(Id other) {
      return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
      return kind + " " + key;
    }
  }
}
