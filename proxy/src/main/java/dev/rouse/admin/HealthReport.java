package dev.rouse.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.admin.HealthChecks.Result;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import java.util.List;
import java.util.function.Supplier;

/** Answers with the results of some checks, in the format of MicroProfile Health. */
final class HealthReport implements HttpHandler {
  private final List<Supplier<Result>> checks;

  HealthReport(List<Supplier<Result>> checks) {
    this.checks = checks;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    List<Result> results = checks.stream().map(Supplier::get).toList();
    boolean up = results.stream().allMatch(Result::up);
    ObjectNode report = JsonNodeFactory.instance.objectNode().put("status", status(up));
    ArrayNode list = report.putArray("checks");
    results.forEach(result -> describe(result, list.addObject()));
    exchange.setStatusCode(up ? 200 : 503);
    exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "application/json");
    exchange.getResponseSender().send(report + "\n");
  }

  private static void describe(Result result, ObjectNode check) {
    check.put("name", result.name()).put("status", status(result.up()));
    result.reason().ifPresent(reason -> check.putObject("data").put("reason", reason));
  }

  private static String status(boolean up) {
    return up ? "UP" : "DOWN";
  }
}
