package dev.rouse.kubernetes.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.Informer.State;
import dev.rouse.lifecycle.Threads;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;

/** Feeds an informer from a thread of its own: lists, watches, and lists again when it must. */
final class ListWatch {
  private static final Logger LOG = Logger.getLogger(ListWatch.class.getName());
  private static final int PAGE = 500;
  private static final Duration PAGE_TIMEOUT = Duration.ofMinutes(1);
  private static final Duration WATCH_TIME = Duration.ofMinutes(5);
  private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(100), Duration.ofSeconds(2));

  /** For a missing CRD or right, which takes a person to mend. */
  private static final Duration RECHECK = Duration.ofSeconds(5);

  private final ApiServer api;
  private final Resource resource;
  private final Selection selection;
  private final Informer informer;
  private final Outage outage;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private volatile Runnable cancelCall = () -> {};

  /** Where the next watch resumes; empty when a listing is due. */
  private String version = "";

  private int failures;
  private boolean missed;

  ListWatch(
      ApiServer api, Resource resource, Selection selection, Informer informer, Outage outage) {
    this.outage = outage;
    this.api = api;
    this.resource = resource;
    this.selection = selection;
    this.informer = informer;
  }

  void start() {
    Threads.named("watch-" + resource.plural()).newThread(this::run).start();
  }

  void stop() {
    stopped.countDown();
    cancelCall.run();
  }

  boolean isStopped() {
    return stopped.getCount() == 0;
  }

  private void run() {
    try {
      long millis = 0;
      while (!stopped.await(millis, TimeUnit.MILLISECONDS)) {
        // Between a half and the whole, so that replicas do not all return at once.
        millis = (long) (attempt().toMillis() * ThreadLocalRandom.current().nextDouble(0.5, 1));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      outage.ended(this);
    }
  }

  /** Returns the pause before the next attempt. */
  private Duration attempt() {
    try {
      if (version.isEmpty()) {
        list();
      }
      watch();
      failures = 0;
      return BACKOFF.first();
    } catch (RefusedException e) {
      return refused(e);
    } catch (IOException | RuntimeException e) {
      return failed(e);
    }
  }

  private Duration refused(RefusedException refusal) {
    version = "";
    if (refusal.status() == 410) {
      return longerPause();
    }
    if (refusal.isNotFound()) {
      // An API server that is starting can deny a kind that it has, so believe it the second time.
      if (missed || informer.all().isEmpty()) {
        informer.replaceAll(Map.of());
        informer.enter(State.ABSENT);
      }
      missed = true;
      outage.ended(this);
      return RECHECK;
    }
    // An API server that is starting also denies rights that it gave before.
    if (refusal.status() == 403 && !informer.isLoaded()) {
      if (informer.state() == State.LOADING) {
        LOG.warning(
            "May not watch %s, and will keep trying: %s"
                .formatted(this, Printable.reason(refusal)));
      }
      informer.enter(State.FORBIDDEN);
      outage.ended(this);
      return RECHECK;
    }
    return failed(refusal);
  }

  private Duration failed(Exception cause) {
    if (!isStopped()) {
      outage.began(this, Printable.reason(cause));
    }
    return longerPause();
  }

  private Duration longerPause() {
    return BACKOFF.pause(++failures);
  }

  private void list() throws IOException {
    Map<ObjectKey, ObjectNode> listed = new HashMap<>();
    Map<String, String> query = selection.query();
    query.put("limit", Integer.toString(PAGE));
    JsonNode page;
    do {
      try (InputStream body = open(query, PAGE_TIMEOUT)) {
        page = ApiServer.JSON.readTree(body);
      }
      page.path("items").forEach(item -> listed.put(Metadata.key(item), stored(item)));
      query.put("continue", page.at("/metadata/continue").asText(""));
    } while (!"".equals(query.get("continue")));
    informer.replaceAll(listed);
    informer.enter(State.SYNCED);
    missed = false;
    version = Metadata.version(page);
  }

  private void watch() throws IOException {
    Map<String, String> query = selection.query();
    query.put("watch", "true");
    query.put("allowWatchBookmarks", "true");
    query.put("resourceVersion", version);
    query.put("timeoutSeconds", Long.toString(WATCH_TIME.toSeconds()));
    try (InputStream body = open(query, WATCH_TIME.plusSeconds(30))) {
      outage.ended(this);
      MappingIterator<JsonNode> events = ApiServer.JSON.readerFor(JsonNode.class).readValues(body);
      while (events.hasNextValue()) {
        take(events.nextValue());
      }
    }
  }

  private void take(JsonNode event) throws RefusedException {
    JsonNode object = event.path("object");
    switch (event.path("type").asText()) {
      case "ADDED", "MODIFIED" -> informer.put(stored(object));
      case "DELETED" -> informer.remove(Metadata.key(object));
      case "ERROR" ->
          throw new RefusedException(object.path("code").asInt(), object.path("message").asText());
      default -> {}
    }
    version = Metadata.version(object);
    failures = 0;
  }

  private InputStream open(Map<String, String> query, Duration timeout) throws IOException {
    ApiCall call =
        api.prepare(ApiRequest.get(resource.path(selection.namespace()), query), timeout);
    cancelCall = call.canceller();
    if (isStopped()) {
      cancelCall.run();
    }
    return api.open(call);
  }

  /** The items of a built-in kind's list do not name their kind. */
  private ObjectNode stored(JsonNode item) {
    ObjectNode object = (ObjectNode) item;
    object.put("apiVersion", resource.apiVersion()).put("kind", resource.kind());
    object.withObjectProperty("metadata").remove("managedFields");
    return object;
  }

  @Override
  public String toString() {
    return resource.plural()
        + (selection.namespace().isEmpty() ? "" : " in " + selection.namespace())
        + (selection.fields().isEmpty() ? "" : " with " + Printable.of(selection.fields()));
  }
}
