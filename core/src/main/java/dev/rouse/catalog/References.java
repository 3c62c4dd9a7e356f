package dev.rouse.catalog;

import dev.rouse.manifest.Field;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.manifest.Scalars;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.route.ServicePort;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what a route names and is not there. That is no error, since it may yet be created. */
final class References {
  // The three kinds of route have these references in different places, but under like names.
  private static final Pattern ROUTE_FIELD = Pattern.compile("wakes$");
  private static final Pattern SERVICE_FIELD = Pattern.compile("([sS]ervice|service\\.name)$");
  private static final Pattern CONFIG_MAP_FIELD = Pattern.compile("ConfigMap(Ref|\\.name)$");
  private static final Pattern SECRET_FIELD = Pattern.compile("Secret(Name|Ref)$");

  private final Set<ObjectKey> routes;
  private final Documents documents;
  private final @Nullable ServiceChain services;

  /** Without Services, only routes are looked for: on a cluster the rest follows the route. */
  References(Set<ObjectKey> routes, Documents documents, @Nullable ServiceChain services) {
    this.routes = routes;
    this.documents = documents;
    this.services = services;
  }

  List<Problem> check(Route route, Manifest source) {
    List<Problem> warnings = new ArrayList<>();
    for (String name : route.options().wakes()) {
      if (!routes.contains(route.key().sibling(name))) {
        warnings.add(
            warning(
                source,
                ROUTE_FIELD,
                name,
                "there is no route %s; add it, or correct the name".formatted(name)));
      }
    }
    if (services != null) {
      for (ServicePort port : route.ports()) {
        services
            .gap(route.key().namespace(), port)
            .ifPresent(gap -> warnings.add(warning(source, SERVICE_FIELD, port.service(), gap)));
      }
      for (String name : missing(route.configMaps(), documents.configMaps())) {
        warnings.add(warning(source, CONFIG_MAP_FIELD, name, absent(Kind.CONFIG_MAP, name)));
      }
      for (String name : missing(route.secrets(), documents.secrets())) {
        warnings.add(warning(source, SECRET_FIELD, name, absent(Kind.SECRET, name)));
      }
    }
    return warnings;
  }

  static String absent(Kind kind, String name) {
    return "%s %s is not among the manifests; add it, or correct the name".formatted(kind, name);
  }

  private static List<String> missing(Set<ObjectKey> named, Map<ObjectKey, ?> present) {
    return named.stream()
        .filter(key -> !present.containsKey(key))
        .map(ObjectKey::name)
        .sorted()
        .toList();
  }

  private static Problem warning(Manifest source, Pattern field, String name, String message) {
    String path =
        leaves(Field.of(source))
            .filter(leaf -> field.matcher(leaf.path()).find())
            .filter(leaf -> Scalars.commaList(leaf.json().asText()).contains(name))
            .map(Field::path)
            .findFirst()
            .orElse("spec");
    return Problem.warning(source, path, message);
  }

  private static Stream<Field> leaves(Field field) {
    if (field.json().isValueNode()) {
      return Stream.of(field);
    }
    Collection<Field> inner = field.json().isArray() ? field.items() : field.entries().values();
    return inner.stream().flatMap(References::leaves);
  }
}
