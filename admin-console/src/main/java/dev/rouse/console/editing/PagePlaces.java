package dev.rouse.console.editing;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.rouse.console.Refusal;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.pages.Pages;
import dev.rouse.reading.Option;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where each part of one page is written.
 *
 * @param status absent if the page has no status code of its own
 * @param enabled absent if the page has no switch
 */
record PagePlaces(Place body, @Nullable Place status, @Nullable Place enabled, boolean template) {
  /**
   * A field of an object.
   *
   * @param typed whether it takes numbers and booleans as such; annotations and data take text
   */
  record Place(Manifest.Id holder, JsonPointer field, boolean typed) {
    JsonNode valueOf(String text) {
      if (typed && text.matches("true|false")) {
        return JsonNodeFactory.instance.booleanNode(text.equals("true"));
      }
      return typed ? Draft.numberOrMissing(text) : Draft.textOrMissing(text);
    }
  }

  static PagePlaces global(ObjectKey configMap, PageKind kind) {
    if (kind == PageKind.PLACEHOLDER) {
      return new PagePlaces(data(configMap, Pages.PLACEHOLDER_TEMPLATE), null, null, true);
    }
    Keys keys = Keys.of(kind);
    return new PagePlaces(
        data(configMap, keys.body().key()), data(configMap, keys.status().key()), null, false);
  }

  static PagePlaces of(Manifest route, PageKind kind, Documents documents) {
    if (kind == PageKind.PLACEHOLDER) {
      return placeholder(route, documents);
    }
    Draft draft = new Draft(route.kind(), route.tree());
    Keys keys = Keys.of(kind);
    String configMap = draft.text(draft.placeOf(keys.configMap())).strip();
    Function<Option, Place> inline = option -> new Place(route.id(), draft.placeOf(option), false);
    // As when the page is served, the route's own value wins over its ConfigMap's.
    Function<Option, Place> used =
        option ->
            configMap.isEmpty() || !draft.text(draft.placeOf(option)).isBlank()
                ? inline.apply(option)
                : data(route.key().sibling(configMap), option.key());
    return new PagePlaces(
        used.apply(keys.body()), used.apply(keys.status()), inline.apply(keys.enabled()), false);
  }

  private static PagePlaces placeholder(Manifest route, Documents documents) {
    if (route.kind() == Kind.SCALED_OBJECT) {
      throw new Refusal(404, "A kedify-http trigger has no placeholder; use its waiting page.");
    }
    if (route.kind() == Kind.HTTP_SCALED_OBJECT) {
      String config = "/spec/placeholderConfig/";
      return new PagePlaces(
          field(route, config + "content", false),
          field(route, config + "statusCode", true),
          field(route, config + "enabled", true),
          true);
    }
    String response = "/spec/coldStart/placeholder/response/";
    JsonNode from = route.tree().at(response + "bodyFromConfigMap");
    Place body = field(route, response + "body", false);
    if (from.isObject()) {
      ObjectKey name = route.key().sibling(from.path("name").asText());
      // Any key can be named here, so this must not become a way to edit any ConfigMap.
      Documents.Document configMap = documents.configMaps().get(name);
      if (configMap == null || !configMap.isServable()) {
        throw new Refusal(
            409,
            "The placeholder's ConfigMap is missing, or not labelled %s."
                .formatted(Documents.Document.SERVABLE));
      }
      body = data(name, from.path("key").asText("index.html"));
    }
    return new PagePlaces(body, field(route, response + "statusCode", true), null, false);
  }

  private static Place field(Manifest route, String pointer, boolean typed) {
    return new Place(route.id(), JsonPointer.compile(pointer), typed);
  }

  private static Place data(ObjectKey configMap, String key) {
    return new Place(
        new Manifest.Id(Kind.CONFIG_MAP, configMap),
        JsonPointer.compile("/data").appendProperty(key),
        false);
  }

  private record Keys(Option body, Option status, Option enabled, Option configMap) {
    static Keys of(PageKind kind) {
      return kind == PageKind.MAINTENANCE
          ? new Keys(
              Option.MAINTENANCE_PAGE_BODY,
              Option.MAINTENANCE_PAGE_STATUS_CODE,
              Option.MAINTENANCE_PAGE_ENABLED,
              Option.MAINTENANCE_PAGE_CONFIG_MAP_REF)
          : new Keys(
              Option.COLD_START_WAITING_PAGE_BODY,
              Option.COLD_START_WAITING_PAGE_STATUS_CODE,
              Option.COLD_START_WAITING_PAGE_ENABLED,
              Option.COLD_START_WAITING_PAGE_CONFIG_MAP_REF);
    }
  }
}
