package dev.rouse.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.platform.PodUsage;
import dev.rouse.platform.Workload;
import dev.rouse.platform.Workloads;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Anything with a {@code scale} subresource. */
final class ClusterWorkloads implements Workloads {
  private static final Resource HPA =
      new Resource("autoscaling/v2", "HorizontalPodAutoscaler", "horizontalpodautoscalers");

  private final ApiServer api;
  private final Informers informers;
  private final PodMetrics metrics;

  /** By API version and kind. Only kinds that exist are kept, so the cluster bounds it. */
  private final Map<List<String>, Resource> resources = new ConcurrentHashMap<>();

  private volatile @Nullable Informer autoscalers;

  ClusterWorkloads(ApiServer api, Informers informers, Clock clock) {
    this.api = api;
    this.informers = informers;
    this.metrics = new PodMetrics(api, clock);
  }

  Informer watchAutoscalers() {
    Informer informer = informers.shared(HPA);
    autoscalers = informer;
    return informer;
  }

  @Override
  public Optional<Integer> scale(Workload workload) throws IOException {
    Optional<Resource> resource = resourceOf(workload);
    if (resource.isEmpty()) {
      return Optional.empty();
    }
    // A count of zero is left out of the answer.
    return api.get(resource.get(), workload.key(), "scale")
        .map(scale -> scale.at("/spec/replicas").asInt());
  }

  @Override
  public void resize(Workload workload, int replicas) throws IOException {
    Resource resource =
        resourceOf(workload)
            .orElseThrow(
                () ->
                    new IOException(
                        "the cluster has no %s in %s"
                            .formatted(workload.kind(), workload.apiVersion())));
    ObjectNode patch = JsonNodeFactory.instance.objectNode();
    patch.putObject("spec").put("replicas", replicas);
    api.patch(resource, workload.key(), "scale", patch);
  }

  @Override
  public Optional<String> otherAutoscaler(Workload workload) {
    return Stream.ofNullable(autoscalers)
        .flatMap(informer -> informer.in(workload.key().namespace()).stream())
        .filter(hpa -> refersTo(hpa.at("/spec/scaleTargetRef"), workload))
        .map(hpa -> Metadata.key(hpa).name())
        .findFirst();
  }

  @Override
  public List<PodUsage> usage(Workload workload) throws IOException {
    return metrics.of(workload, () -> selector(workload));
  }

  private String selector(Workload workload) throws IOException {
    Optional<Resource> resource = resourceOf(workload);
    Optional<ObjectNode> scale =
        resource.isEmpty() ? Optional.empty() : api.get(resource.get(), workload.key(), "scale");
    return scale
        .map(found -> found.at("/status/selector").asText())
        .filter(selector -> !selector.isEmpty())
        .orElseThrow(() -> new IOException("its scale subresource names no selector of pods"));
  }

  /** Every version of a group serves the same objects. */
  private static boolean refersTo(JsonNode target, Workload workload) {
    return target.path("name").asText().equals(workload.key().name())
        && target.path("kind").asText().equals(workload.kind())
        && Resource.group(target.path("apiVersion").asText())
            .equals(Resource.group(workload.apiVersion()));
  }

  private Optional<Resource> resourceOf(Workload workload) throws IOException {
    List<String> type = List.of(workload.apiVersion(), workload.kind());
    if (!resources.containsKey(type)) {
      api.discover(workload.apiVersion(), workload.kind())
          .ifPresent(found -> resources.put(type, found));
    }
    return Optional.ofNullable(resources.get(type));
  }
}
