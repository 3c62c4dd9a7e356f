package dev.rouse.catalog;

import static java.util.Objects.requireNonNull;

import dev.rouse.autoscaling.Policies;
import dev.rouse.autoscaling.ScalingPolicy;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.manifest.Reader;
import dev.rouse.reading.Contents;
import dev.rouse.reading.EndpointSlice;
import dev.rouse.reading.Routes;
import dev.rouse.reading.ServiceSpec;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import dev.rouse.text.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The catalog at one moment. Immutable. Objects are listed by namespace and name. */
public final class Snapshot {
  /** Of objects with one name, the first of these kinds gives the route. */
  private static final List<Kind> PRECEDENCE =
      List.of(Kind.INTERCEPTOR_ROUTE, Kind.SCALED_OBJECT, Kind.HTTP_SCALED_OBJECT);

  private final SortedMap<Manifest.Id, Reading> readings;
  private final List<Problem> fileProblems;

  /** Problems that lie between objects, under the object that suffers. */
  private final Map<Manifest.Id, List<Problem>> between = new HashMap<>();

  private final Map<ObjectKey, RouteEntry> entries = new LinkedHashMap<>();
  private final List<Route> served;
  private final Documents documents;

  /** It is complete if it holds all Services and ConfigMaps, as that of a folder does. */
  Snapshot(SortedMap<Manifest.Id, Reading> readings, List<Problem> fileProblems, boolean complete) {
    this.readings = new TreeMap<>(readings);
    this.fileProblems = List.copyOf(fileProblems);
    this.documents = new Documents(byKey(Contents.CONFIG_MAPS), byKey(Contents.SECRETS));
    Map<ObjectKey, Reading> sources = sources();
    this.served =
        sources.values().stream()
            .flatMap(reading -> Stream.ofNullable(reading.value(Routes.READER)))
            .toList();
    checkConflicts(sources);
    checkReferences(sources, complete);
    checkScaling(sources);
    sources.forEach(
        (key, reading) ->
            entries.put(
                key,
                new RouteEntry(
                    key,
                    reading.manifest(),
                    reading.value(Routes.READER),
                    problems(reading.manifest().id()))));
  }

  /** Every route, those that never were valid included. */
  public List<RouteEntry> routes() {
    return List.copyOf(entries.values());
  }

  public Optional<RouteEntry> route(ObjectKey key) {
    return Optional.ofNullable(entries.get(key));
  }

  /** The routes in service. */
  public List<Route> served() {
    return served;
  }

  public Documents documents() {
    return documents;
  }

  /** The newest version of an object, valid or not. */
  public Optional<Manifest> manifest(Manifest.Id id) {
    return Optional.ofNullable(readings.get(id)).map(Reading::manifest);
  }

  public List<Manifest> manifests(Kind kind) {
    return readings.values().stream().map(Reading::manifest).filter(m -> m.kind() == kind).toList();
  }

  /** What one of the catalog's readers made of the last good version of each object. */
  public <T> Map<Manifest.Id, T> all(Reader<T> reader) {
    Map<Manifest.Id, T> values = new LinkedHashMap<>();
    readings.forEach(
        (id, reading) -> {
          T value = reading.value(reader);
          if (value != null) {
            values.put(id, value);
          }
        });
    return values;
  }

  /** The problems of all files and objects. */
  public List<Problem> problems() {
    return Stream.concat(
            fileProblems.stream(), readings.keySet().stream().flatMap(id -> problems(id).stream()))
        .sorted(Problem.ORDER)
        .toList();
  }

  public List<Problem> problems(Manifest.Id id) {
    Reading reading = readings.get(id);
    List<Problem> own = reading == null ? List.of() : reading.problems();
    List<Problem> more = between.get(id);
    return more == null ? own : Stream.concat(own.stream(), more.stream()).toList();
  }

  private <T> Map<ObjectKey, T> byKey(Reader<T> reader) {
    return all(reader).entrySet().stream()
        .collect(Collectors.toMap(entry -> entry.getKey().key(), Map.Entry::getValue));
  }

  private Map<ObjectKey, Reading> sources() {
    Map<ObjectKey, Reading> sources = new LinkedHashMap<>();
    readings.values().stream()
        .filter(Reading::isRoute)
        .forEach(reading -> sources.merge(reading.manifest().key(), reading, this::stronger));
    return sources;
  }

  /** An object that never was valid does not displace one that serves. */
  private Reading stronger(Reading one, Reading other) {
    Comparator<Reading> order =
        Comparator.comparing((Reading reading) -> reading.value(Routes.READER) == null)
            .thenComparing(reading -> PRECEDENCE.indexOf(reading.manifest().kind()));
    Reading winner = order.compare(one, other) < 0 ? one : other;
    Reading loser = order.compare(one, other) < 0 ? other : one;
    if (loser.value(Routes.READER) != null) {
      warn(
          loser,
          "metadata.name",
          "the %s of the same name is routed instead; rename or delete one of them"
              .formatted(winner.manifest().kind()));
    }
    return winner;
  }

  private void checkConflicts(Map<ObjectKey, Reading> sources) {
    for (Conflicts.Conflict conflict : Conflicts.among(served)) {
      warn(
          requireNonNull(sources.get(conflict.loser())),
          "spec",
          "route %s claims %s too, and gets those requests; give one another host, path or header"
              .formatted(conflict.winner(), Printable.of(conflict.claim())));
    }
  }

  private void checkScaling(Map<ObjectKey, Reading> sources) {
    Map<Manifest.Id, ScalingPolicy> policies = all(Policies.READER);
    Policies.inForce(
        policies,
        (loser, winner) ->
            warn(
                requireNonNull(readings.get(loser.source())),
                "spec.scaleTargetRef",
                "%s scales %s already; give one ScaledObject a trigger for each route"
                    .formatted(winner.source(), Printable.of(loser.workload().toString()))));
    for (ScalingPolicy policy : policies.values()) {
      for (ObjectKey route : policy.routes()) {
        if (!sources.containsKey(route)) {
          warn(
              requireNonNull(readings.get(policy.source())),
              "spec.triggers",
              "there is no route %s; add it, or correct the name"
                  .formatted(Printable.of(route.toString())));
        }
      }
    }
  }

  private void checkReferences(Map<ObjectKey, Reading> sources, boolean complete) {
    ServiceChain services =
        complete
            ? new ServiceChain(
                byKey(ServiceSpec.READER),
                all(EndpointSlice.READER).values(),
                manifests(Kind.DEPLOYMENT))
            : null;
    References references = new References(sources.keySet(), documents, services);
    for (Route route : served) {
      Manifest source = requireNonNull(sources.get(route.key())).manifest();
      references.check(route, source).forEach(warning -> add(source, warning));
    }
  }

  private void warn(Reading reading, String field, String message) {
    add(reading.manifest(), Problem.warning(reading.manifest(), field, message));
  }

  private void add(Manifest sufferer, Problem problem) {
    between.computeIfAbsent(sufferer.id(), id -> new ArrayList<>()).add(problem);
  }
}
