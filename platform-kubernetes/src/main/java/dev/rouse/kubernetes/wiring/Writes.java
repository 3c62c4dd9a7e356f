package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Backoff;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.RefusedException;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The writes of one namespace. One that the API server refuses holds up no other: it is tried again
 * after 100 ms, doubling to 30 s, and reported once a stale cache cannot be the reason.
 */
final class Writes {
  private static final Logger LOG = Logger.getLogger(Writes.class.getName());
  private static final Backoff BACKOFF =
      new Backoff(Duration.ofMillis(100), Duration.ofSeconds(30));

  /** By then 1.5 s have passed. */
  private static final int REPORTED_FAILURE = 5;

  private final ApiServer api;
  private final Timers timers;
  private final Consumer<String> complaints;
  private Map<String, Retry> earlier = Map.of();
  private Map<String, Retry> retries = new HashMap<>();

  private record Retry(Instant at, int failures) {}

  private interface Call {
    void send() throws IOException;
  }

  Writes(ApiServer api, Timers timers, Consumer<String> complaints) {
    this.api = api;
    this.timers = timers;
    this.complaints = complaints;
  }

  /** Begins a pass. A write that the last one no longer wanted is forgotten. */
  void begin() {
    earlier = retries;
    retries = new HashMap<>();
  }

  /** Creates the object, or replaces that stored version. Returns whether it succeeded. */
  boolean put(Resource resource, ObjectNode object, @Nullable JsonNode stored) throws IOException {
    if (stored == null) {
      return attempt("create", object, () -> api.create(resource, object));
    }
    object.withObjectProperty("metadata").put("resourceVersion", Metadata.version(stored));
    return attempt("update", object, () -> api.replace(resource, object));
  }

  void replace(Resource resource, ObjectNode object) throws IOException {
    replace("update", resource, object);
  }

  /** Each purpose has its own pause, so a refused wiring does not delay a fallback. */
  void replace(String purpose, Resource resource, ObjectNode object) throws IOException {
    attempt(purpose, object, () -> api.replace(resource, object));
  }

  void patch(Resource resource, JsonNode stored, JsonNode patch) throws IOException {
    attempt("update", stored, () -> api.patch(resource, Metadata.key(stored), patch));
  }

  void delete(Resource resource, JsonNode stored) throws IOException {
    attempt(
        "delete",
        stored,
        () -> api.delete(resource, Metadata.key(stored), Metadata.version(stored)));
  }

  private boolean attempt(String purpose, JsonNode object, Call call) throws IOException {
    String what = purpose + " " + object.path("kind").asText() + " " + Metadata.key(object);
    Retry last = earlier.get(what);
    if (last != null && !timers.isPast(last.at())) {
      retries.put(what, last);
      return false;
    }
    try {
      call.send();
      return true;
    } catch (RefusedException e) {
      int failures = last == null ? 1 : last.failures() + 1;
      Duration pause = BACKOFF.pause(failures - 1);
      retries.put(what, new Retry(timers.now().plus(pause), failures));
      timers.againIn(pause);
      if (failures == REPORTED_FAILURE) {
        String complaint = "Cannot %s: %s".formatted(what, Printable.reason(e));
        LOG.warning(complaint);
        complaints.accept(complaint);
      }
      return false;
    }
  }
}
