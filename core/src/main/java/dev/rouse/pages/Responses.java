package dev.rouse.pages;

import dev.rouse.route.Body;
import dev.rouse.route.Documents.Document;
import dev.rouse.route.Response;
import dev.rouse.route.Route;
import dev.rouse.routing.Paths;
import dev.rouse.routing.Request;
import dev.rouse.text.Printable;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;

/** Turns a placeholder's or a static route's {@link Response} into a {@link Page}. */
final class Responses {

  private static final String DEFAULT_TEMPLATE = "{{.ServiceName}} is starting up...\n";

  private final Route route;
  private final PageSources sources;
  private final Clock clock;

  Responses(Route route, PageSources sources, Clock clock) {
    this.route = route;
    this.sources = sources;
    this.clock = clock;
  }

  Page page(Response response) {
    if (response.body() instanceof Body.FromConfigMap from) {
      return fromConfigMap(response, from);
    }
    if (response.body() instanceof Body.Templated templated) {
      return templated(response, templated);
    }
    String text = ((Body.Text) response.body()).text();
    Reply reply = reply(response, text, ContentTypes.sniff(text));
    return request -> reply;
  }

  private Page fromConfigMap(Response response, Body.FromConfigMap from) {
    Document configMap = sources.configMap(from.name());
    if (configMap == null) {
      return request -> Reply.INTERNAL_SERVER_ERROR;
    }
    if (!configMap.isServable()) {
      return broken(
          "ConfigMap %s may not be served; label it %s: \"true\""
              .formatted(from.name(), Document.SERVABLE));
    }
    Map<String, Reply> files = new HashMap<>();
    configMap
        .data()
        .forEach(
            (key, text) -> {
              if (from.key() == null || from.key().equals(key)) {
                files.put(key, reply(response, text, ContentTypes.of(key, text)));
              }
            });
    if (from.key() == null) {
      Reply empty = new Reply(response.status(), response.headers(), "");
      return request -> files.getOrDefault(keyOf(request), empty);
    }
    Reply reply = files.get(from.key());
    return reply != null
        ? request -> reply
        : broken(
            "ConfigMap %s has no key %s; add it"
                .formatted(from.name(), Printable.quoted(from.key())));
  }

  private Page templated(Response response, Body.Templated body) {
    String content =
        body.content() != null
            ? body.content()
            : sources
                .global(Pages.PLACEHOLDER_TEMPLATE, Responses::checked)
                .orElse(DEFAULT_TEMPLATE);
    Template template = Template.parse(content);
    Reply head =
        new Reply(response.status(), response.headers(), "")
            .with(Reply.CONTENT_TYPE, ContentTypes.sniff(content))
            .with("X-Content-Type-Options", "nosniff")
            .with("Cache-Control", "no-store")
            .with("X-KEDA-HTTP-Placeholder-Served", "true");
    Escaping escaping = Escaping.of(head.headers().getOrDefault(Reply.CONTENT_TYPE, ""));
    return request ->
        new Reply(
            head.status(),
            head.headers(),
            template.render(name -> escaping.apply(value(name, body, request))));
  }

  private String value(String variable, Body.Templated body, Request request) {
    return switch (variable) {
      case "ServiceName" -> route.target().service();
      case "Namespace" -> route.key().namespace();
      case "RefreshInterval" -> String.valueOf(body.refreshInterval());
      case "RequestID" -> request.header("X-Request-ID");
      default -> clock.instant().truncatedTo(ChronoUnit.SECONDS).toString();
    };
  }

  private Page broken(String problem) {
    sources.report(problem);
    return request -> Reply.INTERNAL_SERVER_ERROR;
  }

  private static String checked(String template) {
    Template.parse(template);
    return template;
  }

  private static Reply reply(Response response, String text, String contentType) {
    Reply reply = new Reply(response.status(), response.headers(), text);
    return text.isEmpty() ? reply : reply.with(Reply.CONTENT_TYPE, contentType);
  }

  private static String keyOf(Request request) {
    String path = Paths.decode(request.path());
    return path.length() <= 1 ? "index.html" : path.substring(1);
  }
}
