package dev.rouse.kubernetes.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ClusterSettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;

/**
 * Tells the owner of an object, through {@code kubectl describe}. It blocks as {@link ApiServer}
 * does but never fails, and says the same thing about an object at most once in ten minutes.
 */
@Singleton
public final class Events {
  private static final Logger LOG = Logger.getLogger(Events.class.getName());
  private static final Resource EVENT = new Resource("v1", "Event", "events");
  private static final Duration SILENCE = Duration.ofMinutes(10);
  private static final int MAX_REMEMBERED = 4096;
  private static final int MAX_MESSAGE = 1024;

  private final ApiServer api;
  private final Clock clock;
  private final String pod;

  /** The oldest comes first. Guarded by this object's lock. */
  private final Map<List<String>, Instant> said = new LinkedHashMap<>();

  @Inject
  public Events(ApiServer api, Clock clock, Settings settings) {
    this.api = api;
    this.clock = clock;
    pod = settings.get(ClusterSettings.POD_NAME);
  }

  /** The reason is one word in UpperCamelCase. */
  public void normal(JsonNode object, String reason, String message) {
    record(object, "Normal", reason, message);
  }

  public void warning(JsonNode object, String reason, String message) {
    record(object, "Warning", reason, message);
  }

  private void record(JsonNode object, String type, String reason, String message) {
    if (!isNews(List.of(Metadata.uid(object), reason, message))) {
      return;
    }
    ObjectKey key = Metadata.key(object);
    String now = clock.instant().truncatedTo(ChronoUnit.SECONDS).toString();
    ObjectNode event = EVENT.newObject(key.sibling(""));
    event.withObjectProperty("metadata").put("generateName", key.name() + "-").remove("name");
    event.set("involvedObject", Metadata.reference(object).put("namespace", key.namespace()));
    event.putObject("source").put("component", "rouse");
    event.put("reportingComponent", "rouse").put("reportingInstance", pod);
    event.put("type", type).put("reason", reason).put("count", 1);
    event.put("message", message.substring(0, Math.min(message.length(), MAX_MESSAGE)));
    event.put("firstTimestamp", now).put("lastTimestamp", now);
    try {
      api.create(EVENT, event);
    } catch (IOException e) {
      LOG.info("Cannot record the event %s on %s: %s".formatted(reason, key, Printable.reason(e)));
    }
  }

  private synchronized boolean isNews(List<String> event) {
    Instant now = clock.instant();
    Iterator<Instant> oldest = said.values().iterator();
    while (oldest.hasNext()
        && (oldest.next().plus(SILENCE).isBefore(now) || said.size() >= MAX_REMEMBERED)) {
      oldest.remove();
    }
    return said.putIfAbsent(event, now) == null;
  }
}
