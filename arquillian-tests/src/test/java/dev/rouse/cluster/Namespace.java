package dev.rouse.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.rouse.cluster.controlplane.Api;
import dev.rouse.cluster.controlplane.Pod;
import dev.rouse.harness.Rouse;
import java.net.http.HttpResponse;
import java.util.List;
import org.yaml.snakeyaml.Yaml;

/** A test's own part of the cluster. Kinds are named as in a manifest. */
final class Namespace implements AutoCloseable {
  private static final String APP =
      """
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: %1$s}
      spec:
        replicas: %2$d
        selector: {matchLabels: {app: %1$s}}
        template:
          metadata: {labels: {app: %1$s}}
          spec: {containers: [{name: app, image: app, ports: [{containerPort: 8080}]}]}
      ---
      apiVersion: v1
      kind: Service
      metadata: {name: %1$s}
      spec:
        selector: {app: %1$s}
        ports: [{name: http, port: 80, targetPort: 8080}]
      """;

  private final Cluster cluster;
  private final Api api;
  private final String name;

  Namespace(Cluster cluster, String name) {
    this.cluster = cluster;
    this.name = name;
    api = cluster.api();
  }

  String name() {
    return name;
  }

  /** Applies YAML documents server-side, with {@code $NS} standing for this namespace. */
  void apply(String documents) {
    Yaml yaml = new Yaml();
    for (Object document : yaml.loadAll(documents.replace("$NS", name))) {
      if (document != null) {
        JsonNode object = new ObjectMapper().valueToTree(document);
        api.apply(
            path(object.path("kind").asText(), object.at("/metadata/name").asText()),
            object.toString());
      }
    }
  }

  /** Applies a Deployment and a Service of that name, whose port 80 is called "http". */
  void app(String app, int replicas) {
    apply(APP.formatted(app, replicas));
  }

  /** Returns a missing node if there is no such object. */
  JsonNode get(String kind, String object) {
    return api.get(path(kind, object));
  }

  List<JsonNode> list(String kind) {
    return api.list(api.collection(kind, name));
  }

  /** Sends a merge patch, in which single quotes stand for double ones. */
  JsonNode patch(String kind, String object, String patch) {
    return api.patch(path(kind, object), patch.replace('\'', '"'));
  }

  void delete(String kind, String object) {
    api.delete(path(kind, object));
  }

  String path(String kind, String object) {
    return api.collection(kind, name) + "/" + object;
  }

  /** The replicas that a Deployment is asked to have. */
  int replicas(String deployment) {
    return get("Deployment", deployment).at("/spec/replicas").asInt();
  }

  List<Pod> pods(String deployment) {
    return cluster.kubelet().pods(name, deployment);
  }

  /** Waits until the object's Ready condition is up to date and has that status, and returns it. */
  JsonNode awaitReady(String kind, String object, boolean status) {
    return Cluster.eventually()
        .until(
            () -> currentReady(get(kind, object)),
            ready -> ready.path("status").asText().equals(status ? "True" : "False"));
  }

  private static JsonNode currentReady(JsonNode object) {
    int generation = object.at("/metadata/generation").asInt();
    return object
        .at("/status/conditions")
        .valueStream()
        .filter(condition -> condition.path("type").asText().equals("Ready"))
        .filter(condition -> condition.path("observedGeneration").asInt(generation) == generation)
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  /** Waits until every proxy has the route. */
  void awaitRoute(String route) {
    String key = '"' + name + "/" + route + '"';
    Cluster.eventually()
        .ignoreExceptions()
        .until(
            () ->
                cluster.proxies().stream()
                    .allMatch(proxy -> cluster.admin(proxy, "/queue").contains(key)));
  }

  /** Rouse's Events about an object, each as "Type Reason: message". */
  List<String> events(String object) {
    return list("Event").stream()
        .filter(event -> event.at("/involvedObject/name").asText().equals(object))
        .filter(event -> event.path("reportingComponent").asText().equals("rouse"))
        .map(
            event ->
                "%s %s: %s"
                    .formatted(
                        event.path("type").asText(),
                        event.path("reason").asText(),
                        event.path("message").asText()))
        .toList();
  }

  /** The host to give an app's route, which is {@code app.$NS.test} in a manifest. */
  String host(String app) {
    return app + "." + name + ".test";
  }

  /** Sends a request for that host through the proxies' Service. */
  HttpResponse<String> fetch(String app, String path) {
    return Rouse.send(cluster.request(host(app), path)).join();
  }

  @Override
  public void close() {
    api.delete("/api/v1/namespaces/" + name);
  }
}
