package dev.rouse.kubernetes.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.RefusedException;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.manifest.Kind;
import dev.rouse.route.ObjectKey;
import dev.rouse.store.Grant;
import dev.rouse.store.ManifestStore;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The rights of a token's holder. Every question and every write goes to the API server under that
 * token, so Rouse needs no right to review or impersonate, and the audit log names the user.
 */
final class TokenGrant implements Grant {
  private static final Resource WHO =
      new Resource("authentication.k8s.io/v1", "SelfSubjectReview", "selfsubjectreviews");
  private static final Resource MAY =
      new Resource(
          "authorization.k8s.io/v1", "SelfSubjectAccessReview", "selfsubjectaccessreviews");

  private final ApiServer api;
  private final String name;

  /** Lives as long as this grant, which {@link ClusterStorage} bounds. */
  private final Map<Question, Boolean> answers = new ConcurrentHashMap<>();

  private TokenGrant(ApiServer api, String name) {
    this.api = api;
    this.name = name;
  }

  /** Empty if the cluster does not know the token. */
  static Optional<Grant> of(ApiServer server, String token) {
    try {
      ApiServer api = server.as(token);
      String name = api.create(WHO, review(WHO)).at("/status/userInfo/username").asText();
      return name.isEmpty() || name.equals("system:anonymous")
          ? Optional.empty()
          : Optional.of(new TokenGrant(api, name));
    } catch (IOException e) {
      if (e instanceof RefusedException refused
          && (refused.status() == 401 || refused.status() == 403)) {
        return Optional.empty();
      }
      throw ClusterStore.explain(e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean may(Verb verb, Kind kind, String namespace) {
    // A right in all namespaces saves asking about each.
    return allows(new Question(verb, kind, "")) || allows(new Question(verb, kind, namespace));
  }

  @Override
  public ManifestStore store() {
    return new ClusterStore(api);
  }

  private boolean allows(Question question) {
    Boolean known = answers.get(question);
    if (known == null) {
      known = ask(question);
      answers.put(question, known);
    }
    return known;
  }

  private boolean ask(Question question) {

    ObjectNode review = review(MAY);
    review
        .withObject("/spec/resourceAttributes")
        .put("verb", question.verb() == Verb.SEE ? "get" : "update")
        .put("group", Resource.group(question.kind().apiVersion()))
        .put("resource", question.kind().plural())
        .put("namespace", question.namespace());
    try {
      return api.create(MAY, review).at("/status/allowed").asBoolean();
    } catch (IOException e) {
      throw ClusterStore.explain(e);
    }
  }

  private static ObjectNode review(Resource resource) {
    return resource.newObject(new ObjectKey("", ""));
  }

  private record Question(Verb verb, Kind kind, String namespace) {}
}
