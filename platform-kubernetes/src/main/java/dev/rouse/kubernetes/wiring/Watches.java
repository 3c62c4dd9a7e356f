package dev.rouse.kubernetes.wiring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Installation;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.kubernetes.client.Selection;
import dev.rouse.manifest.Kind;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ClusterSettings;
import dev.rouse.settings.Settings;
import dev.rouse.settings.WiringSettings;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The informers that autowiring reads, with the ingress objects indexed by where they lead. */
final class Watches {
  private static final Resource GRANT =
      new Resource("gateway.networking.k8s.io/v1beta1", "ReferenceGrant", "referencegrants");

  /** Is called on the informers' threads. */
  interface Listener {
    /**
     * Something in a namespace has changed.
     *
     * @param ours whether it is Rouse's work, which matters even where there is no route
     */
    void changed(String namespace, boolean ours);

    /** The pods of some app have. */
    default void podsChanged(String namespace) {}

    default void edited(IngressObject before, IngressObject after) {}

    /** The shared proxies, the installation, or whether all has loaded. */
    default void changedEverywhere() {}
  }

  private final Installation installation;
  private final Informer services;
  private final Informer slices;
  private final Informer endpoints;
  private final Informer grants;
  private final Informer sharedProxies;
  private final Map<IngressKind, Informer> ingresses = new EnumMap<>(IngressKind.class);
  private final List<Informer> routes;
  private final OwnFleets ownFleets;
  private final Map<String, Map<IngressObject.Id, IngressObject>> index = new HashMap<>();
  private final String home;
  private final String peers;
  private final boolean clusterWide;
  private volatile boolean listening;

  Watches(Informers informers, Installation installation, Settings settings) {
    this.installation = installation;
    home = settings.get(ClusterSettings.NAMESPACE);
    peers = settings.get(ClusterSettings.PEERS_SERVICE);
    clusterWide = settings.get(WiringSettings.CLUSTER_WIDE);
    services = informers.shared(Resource.SERVICE);
    slices = informers.shared(Resource.ENDPOINT_SLICE);
    grants = informers.shared(GRANT);
    endpoints =
        informers.open(
            EndpointCopy.ENDPOINTS,
            informers
                .watched()
                .labelled(EndpointCopy.ENDPOINTS_LABEL + "=" + EndpointCopy.MANAGER));
    sharedProxies =
        informers.open(
            Resource.ENDPOINT_SLICE,
            Selection.in(home).labelled(Slices.SERVICE_LABEL + "=" + peers));
    for (IngressKind kind : IngressKind.values()) {
      ingresses.put(kind, informers.shared(kind.resource()));
    }
    routes = Kind.ROUTES.stream().map(kind -> informers.shared(Resource.of(kind))).toList();
    ownFleets = new OwnFleets(informers, installation, settings);
  }

  /** Reports what is there already, too. */
  void start(Listener listener) {
    ingresses.forEach(
        (kind, informer) ->
            informer.onChange((key, before, after) -> reindex(kind, before, after, listener)));
    follow(services, ProxyService::isOurs, listener);
    follow(endpoints, object -> true, listener);
    follow(grants, object -> false, listener);
    ownFleets.informers().forEach(informer -> follow(informer, object -> false, listener));
    slices.onChange((key, before, after) -> sliceChanged(key, before, after, listener));
    routes.forEach(
        informer ->
            informer.onChange(
                (key, before, after) -> {
                  // KEDA writes statuses all the time.
                  if (versions(before, after).filter(Finalizers::isOn).count() == 1) {
                    listener.changed(key.namespace(), true);
                  }
                }));
    sharedProxies.onChange((key, before, after) -> listener.changedEverywhere());
    installation.onChange(listener::changedEverywhere);
    Stream.concat(required(), optional()).forEach(i -> i.onState(listener::changedEverywhere));
    listening = true;
    listener.changedEverywhere();
  }

  /** A kind that is absent, or that Rouse may not read, is skipped. */
  boolean isLoaded() {
    return listening
        && installation.isKnown()
        && required().allMatch(Informer::isLoaded)
        && optional().allMatch(informer -> informer.state() != Informer.State.LOADING);
  }

  OwnFleets ownFleets() {
    return ownFleets;
  }

  View view(String namespace) {
    Map<String, List<ObjectNode>> byService =
        slices.in(namespace).stream().collect(Collectors.groupingBy(Slices::service));
    boolean own = !clusterWide && !namespace.equals(home);
    List<ObjectNode> proxies =
        own ? byService.getOrDefault(peers, List.of()) : List.copyOf(sharedProxies.all().values());
    return new View(
        namespace,
        leadingTo(namespace),
        byName(services.in(namespace)),
        byService,
        byName(endpoints.in(namespace)),
        grants.in(namespace),
        new Proxies(own, proxies));
  }

  private Stream<Informer> required() {
    return Stream.concat(Stream.of(services, slices, endpoints, sharedProxies), routes.stream());
  }

  private Stream<Informer> optional() {
    return Stream.of(ingresses.values(), List.of(grants), ownFleets.informers())
        .flatMap(Collection::stream);
  }

  private static void follow(Informer informer, Predicate<JsonNode> ours, Listener listener) {
    informer.onChange(
        (key, before, after) ->
            listener.changed(key.namespace(), versions(before, after).anyMatch(ours)));
  }

  private void sliceChanged(
      ObjectKey key, @Nullable JsonNode before, @Nullable JsonNode after, Listener listener) {
    boolean ours = versions(before, after).anyMatch(EndpointCopy::isCopy);
    if (ours || versions(before, after).map(Slices::service).anyMatch(peers::equals)) {
      listener.changed(key.namespace(), ours);
    } else {
      listener.podsChanged(key.namespace());
    }
  }

  private static Stream<JsonNode> versions(@Nullable JsonNode before, @Nullable JsonNode after) {
    return Stream.concat(Stream.ofNullable(before), Stream.ofNullable(after));
  }

  private void reindex(
      IngressKind kind,
      @Nullable ObjectNode before,
      @Nullable ObjectNode after,
      Listener listener) {
    IngressObject old = before == null ? null : IngressObject.read(kind, before);
    IngressObject current = after == null ? null : IngressObject.read(kind, after);
    if (old != null && current != null) {
      listener.edited(old, current);
    }
    boolean ours = current != null && !current.originals().isEmpty();
    replace(old, current).forEach(namespace -> listener.changed(namespace, ours));
  }

  /** Returns the namespaces that it touches. */
  private synchronized Set<String> replace(
      @Nullable IngressObject old, @Nullable IngressObject current) {
    Set<String> touched = new HashSet<>();
    if (old != null) {
      touched.addAll(old.namespaces());
      for (String namespace : old.namespaces()) {
        index.computeIfPresent(
            namespace,
            (key, objects) -> {
              objects.remove(old.id());
              return objects.isEmpty() ? null : objects;
            });
      }
    }
    if (current != null) {
      touched.addAll(current.namespaces());
      for (String namespace : current.namespaces()) {
        index.computeIfAbsent(namespace, key -> new HashMap<>()).put(current.id(), current);
      }
    }
    return touched;
  }

  private synchronized List<IngressObject> leadingTo(String namespace) {
    return List.copyOf(index.getOrDefault(namespace, Map.of()).values());
  }

  private static Map<String, ObjectNode> byName(Collection<ObjectNode> objects) {
    return objects.stream().collect(Collectors.toMap(o -> Metadata.key(o).name(), o -> o));
  }
}
