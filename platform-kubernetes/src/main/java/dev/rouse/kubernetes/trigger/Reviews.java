package dev.rouse.kubernetes.trigger;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.RequestTooBigException;
import io.undertow.util.Headers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Function;

/** Answers the API server's AdmissionReviews. Every answer allows the object. */
final class Reviews implements HttpHandler {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Function<JsonNode, ArrayNode> patcher;

  Reviews(Function<JsonNode, ArrayNode> patcher) {
    this.patcher = patcher;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    exchange
        .getRequestReceiver()
        .receiveFullBytes(
            (received, body) -> received.dispatch(worker -> answer(worker, body)),
            (failed, e) -> {
              boolean tooLarge = e instanceof RequestTooBigException;
              failed.setPersistent(false).setStatusCode(tooLarge ? 413 : 400).endExchange();
            });
  }

  private void answer(HttpServerExchange exchange, byte[] body) throws IOException {
    JsonNode request = parse(body).path("request");
    if (!request.path("uid").isTextual()) {
      exchange.setStatusCode(400);
      return;
    }
    exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "application/json");
    exchange.getResponseSender().send(ByteBuffer.wrap(JSON.writeValueAsBytes(review(request))));
  }

  private ObjectNode review(JsonNode request) throws IOException {
    ObjectNode review = JSON.createObjectNode();
    review.put("apiVersion", "admission.k8s.io/v1").put("kind", "AdmissionReview");
    ObjectNode response = review.putObject("response");
    response.put("uid", request.path("uid").asText()).put("allowed", true);
    ArrayNode patch = patcher.apply(request.path("object"));
    if (!patch.isEmpty()) {
      response.put("patchType", "JSONPatch").put("patch", JSON.writeValueAsBytes(patch));
    }
    return review;
  }

  private static JsonNode parse(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException notJson) {
      return MissingNode.getInstance();
    }
  }
}
