package dev.rouse.console.editing;

import static java.util.Objects.requireNonNull;

import dev.rouse.catalog.Catalog;
import dev.rouse.console.Refusal;
import dev.rouse.console.activity.Activity;
import dev.rouse.console.editing.PagePlaces.Place;
import dev.rouse.console.security.User;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.pages.PageValues;
import dev.rouse.pages.Template;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import dev.rouse.store.Stored;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads and saves the pages of routes, and the global ones. */
@Singleton
public final class PageEditing {
  private final RouteEditing routes;
  private final Saving saving;
  private final Catalog catalog;
  private final Activity activity;
  private final ObjectKey defaults;

  @Inject
  PageEditing(
      RouteEditing routes, Saving saving, Catalog catalog, Activity activity, Settings settings) {
    this.routes = routes;
    this.saving = saving;
    this.catalog = catalog;
    this.activity = activity;
    this.defaults = settings.get(ProxySettings.DEFAULT_PAGES);
  }

  /** The parts to save; an absent one stays as it is. */
  public record Change(String body, @Nullable String status, @Nullable Boolean enabled) {}

  public PageText open(User user, PageId page) {
    return read(user, places(user, page));
  }

  /**
   * Saves the page if it still has that version. One save at a time, so that none slips between.
   */
  public synchronized PageText save(User user, PageId page, Change change, String version) {
    PagePlaces places = places(user, page);
    user.checkEdits(places.body().holder());
    PageText before = read(user, places);
    if (!before.version().equals(version)) {
      throw conflict();
    }
    Map<Manifest.Id, Consumer<Draft>> edits = edits(places, before, change);
    edits.keySet().forEach(user::checkEdits);
    edits.forEach(
        (holder, edit) -> {
          saving.change(user, holder, edit);
          activity.changed(user, holder, "changed the " + page);
        });
    return open(user, page);
  }

  /** What a save would write, for committing instead. */
  public String asYaml(User user, PageId page, Change change) {
    PagePlaces places = places(user, page);
    return edits(places, read(user, places), change).entrySet().stream()
        .map(edit -> toCommit(edit.getKey(), stored(user, edit.getKey()), edit.getValue()))
        .collect(Collectors.joining("---\n"));
  }

  /** A route can name any ConfigMap, whose other keys are not the console's to show. */
  private static String toCommit(Manifest.Id id, Optional<Stored> current, Consumer<Draft> edit) {
    String after = Saving.changed(id, current, edit);
    return id.kind() == Kind.CONFIG_MAP
        ? ConfigMaps.patch(id.key(), current.map(Stored::text).orElse(""), after)
        : after;
  }

  private static Map<Manifest.Id, Consumer<Draft>> edits(
      PagePlaces places, PageText before, Change change) {
    check(places, change);
    Map<Manifest.Id, Consumer<Draft>> edits = new LinkedHashMap<>();
    add(edits, places.body(), before.body(), change.body());
    add(edits, places.status(), before.status(), change.status());
    add(edits, places.enabled(), before.enabled(), change.enabled());
    return edits;
  }

  private static void add(
      Map<Manifest.Id, Consumer<Draft>> edits,
      @Nullable Place place,
      @Nullable Object before,
      @Nullable Object after) {
    if (place == null || after == null || after.equals(before)) {
      return;
    }
    Consumer<Draft> edit =
        draft -> {
          // Another replica, or someone's editor, may have written since the version was checked.
          if (before instanceof String text && !draft.text(place.field()).equals(text)) {
            throw conflict();
          }
          draft.set(place.field(), place.valueOf(after.toString()));
        };
    edits.merge(place.holder(), edit, Consumer::andThen);
  }

  private static void check(PagePlaces places, Change change) {
    if ((change.status() != null && places.status() == null)
        || (change.enabled() != null && places.enabled() == null)) {
      throw new Refusal(
          422, "This page has no %s.".formatted(change.enabled() == null ? "status" : "switch"));
    }
    try {
      PageValues.body(change.body());
      if (places.template()) {
        Template.parse(change.body());
      }
      if (change.status() != null && !change.status().isEmpty()) {
        PageValues.status(change.status());
      }
    } catch (IllegalArgumentException e) {
      throw new Refusal(422, "Not saved: " + e.getMessage() + ".");
    }
  }

  private PagePlaces places(User user, PageId page) {
    return page.route()
        .map(route -> routes.open(user, route).manifest())
        .map(route -> PagePlaces.of(route, page.kind(), catalog.snapshot().documents()))
        .orElseGet(() -> PagePlaces.global(defaults, page.kind()));
  }

  private static PageText read(User user, PagePlaces places) {
    Map<Manifest.Id, Optional<Stored>> holders = new HashMap<>();
    Function<Place, String> text =
        place ->
            holders
                .computeIfAbsent(place.holder(), id -> stored(user, id))
                .map(holder -> holder.manifest().tree().at(place.field()).asText(""))
                .orElse("");
    Manifest.Id holder = places.body().holder();
    return new PageText(
        text.apply(places.body()),
        places.status() == null ? null : text.apply(places.status()),
        places.enabled() == null ? null : Draft.isOn(text.apply(places.enabled())),
        places.template(),
        holder.toString(),
        requireNonNull(holders.get(holder)).map(Stored::manifest).flatMap(Owner::of).orElse(null),
        user.edits(holder));
  }

  private static Optional<Stored> stored(User user, Manifest.Id id) {
    if (!user.sees(id)) {
      throw new Refusal(403, "The page is kept in %s, which you may not see.".formatted(id));
    }
    return user.grant().store().read(id);
  }

  private static Refusal conflict() {
    return new Refusal(412, "The page was changed after you opened it.");
  }
}
