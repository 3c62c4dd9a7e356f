package dev.rouse.console.editing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.RouteEntry;
import dev.rouse.console.Refusal;
import dev.rouse.console.activity.Activity;
import dev.rouse.console.security.User;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Yaml;
import dev.rouse.reading.Option;
import dev.rouse.route.ObjectKey;
import dev.rouse.status.FleetStatus;
import dev.rouse.store.ManifestText;
import dev.rouse.store.Stored;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Everything that a user can do to a route. */
@Singleton
public final class RouteEditing {
  private static final Pattern COMMENT = Pattern.compile("(?m)(^|\\s)#\\s");

  private final Catalog catalog;
  private final Saving saving;
  private final FleetStatus fleet;
  private final Activity activity;
  private final Clock clock;

  @Inject
  RouteEditing(Catalog catalog, Saving saving, FleetStatus fleet, Activity activity, Clock clock) {
    this.catalog = catalog;
    this.saving = saving;
    this.fleet = fleet;
    this.activity = activity;
    this.clock = clock;
  }

  /** The route's manifest as it is saved now; empty if the user sees no such route. */
  public Optional<Stored> find(User user, ObjectKey key) {
    return id(user, key).flatMap(id -> user.grant().store().read(id));
  }

  public Stored open(User user, ObjectKey key) {
    return find(user, key).orElseThrow(() -> Refusal.noRoute(key));
  }

  public Stored create(User user, String text) {
    Manifest.Id id = Checked.of(text).valid().id();
    user.checkEdits(id);
    if (catalog.snapshot().route(id.key()).isPresent()) {
      throw new Refusal(
          409, "There is a route %s already; choose another name.".formatted(id.key()));
    }
    Stored saved = saving.save(user, id, text, null);
    activity.changed(user, id, "created the route");
    return saved;
  }

  /** Saves the text as it is, if the route still has the version that the user opened. */
  public Stored replace(User user, ObjectKey key, String text, String version) {
    Stored before = open(user, key);
    Manifest.Id id = before.manifest().id();
    user.checkEdits(id);
    Manifest wanted = Checked.of(text, before).valid();
    if (!wanted.id().equals(id)) {
      throw new Refusal(
          422, "This is %s; for another kind or name, create a new route.".formatted(id));
    }
    Stored saved = saving.save(user, id, text, version);
    if (!saved.text().equals(before.text())) {
      List<String> fields =
          differing("", Yaml.parse(before.text()), Yaml.parse(saved.text())).limit(6).toList();
      activity.changed(
          user,
          id,
          "changed " + (fields.isEmpty() ? "comments or layout" : String.join(", ", fields)));
    }
    return saved;
  }

  /** What to save for a program's document: one without comments must not wipe those there are. */
  public static String keepingComments(Stored current, String document) {
    Manifest wanted = Checked.of(document, current).valid();
    return ManifestText.isJson(document) || !COMMENT.matcher(document).find()
        ? Saving.edit(current.text(), wanted.tree())
        : document;
  }

  public void delete(User user, ObjectKey key, String version) {
    Manifest.Id id = require(user, key);
    saving.delete(user, id, version);
    activity.changed(user, id, "deleted the route");
  }

  /** Switching off also ends a maintenance window that has begun. */
  public void setMaintenance(User user, ObjectKey key, boolean on) {
    Manifest.Id id = require(user, key);
    boolean inWindow =
        catalog
            .snapshot()
            .route(key)
            .map(RouteEntry::route)
            .map(route -> route.options().maintenance().window())
            .filter(window -> window.contains(clock.instant()))
            .isPresent();
    saving.change(
        user,
        id,
        draft -> {
          draft.set(
              draft.placeOf(Option.MAINTENANCE_PAGE_ENABLED), TextNode.valueOf(String.valueOf(on)));
          if (inWindow && !on) {
            draft.set(draft.placeOf(Option.MAINTENANCE_WINDOW), MissingNode.getInstance());
          }
        });
    activity.changed(user, id, "switched maintenance " + (on ? "on" : "off"));
  }

  public void wake(User user, ObjectKey key) {
    Manifest.Id id = require(user, key);
    user.checkEdits(id);
    if (!fleet.wake(key, user.name())) {
      throw new Refusal(409, "The route is not in service; correct its manifest first.");
    }
    activity.changed(user, id, "woke the route");
  }

  private Manifest.Id require(User user, ObjectKey key) {
    return id(user, key).orElseThrow(() -> Refusal.noRoute(key));
  }

  private Optional<Manifest.Id> id(User user, ObjectKey key) {
    return catalog.snapshot().route(key).map(entry -> entry.source().id()).filter(user::sees);
  }

  private static Stream<String> differing(String path, JsonNode before, JsonNode after) {
    if (ManifestText.same(before, after)) {
      return Stream.empty();
    }
    if (!before.isObject() && !after.isObject()) {
      return Stream.of(path.substring(1));
    }
    return Stream.concat(after.propertyStream(), before.propertyStream())
        .map(Map.Entry::getKey)
        .distinct()
        .flatMap(key -> differing(path + "." + key, before.path(key), after.path(key)));
  }
}
