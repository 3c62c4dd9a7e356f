package dev.rouse.reading;

import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import dev.rouse.manifest.Field;
import dev.rouse.pages.PageValues;
import dev.rouse.pages.Template;
import dev.rouse.route.Body;
import dev.rouse.route.Response;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Reads the responses that Rouse gives in an app's place. */
final class Responses {

  private static final int DEFAULT_REFRESH_SECONDS = 5;

  private Responses() {}

  /** An InterceptorRoute's {@code response}. */
  static Response plain(Field response, int defaultStatus) {
    Field text = response.get("body");
    Field source = response.get("bodyFromConfigMap");
    if (text.isSet() && source.isSet()) {
      text.error("is set together with bodyFromConfigMap; keep one of them");
    }
    Body body =
        source.isSet()
            ? new Body.FromConfigMap(
                source.get("name").parse(Names::object).orElse(""),
                source.get("key").word().orElse(null))
            : new Body.Text(text.text().orElse(""));
    return response(response, defaultStatus, body);
  }

  /** An HTTPScaledObject's {@code placeholderConfig}. */
  static Response templated(Field config) {
    Optional<String> content =
        config.get("content").parse(PageValues::body).filter(s -> !s.isEmpty());
    content.ifPresent(text -> config.get("content").parse(Template::parse));
    int refresh =
        config.get("refreshInterval").integer(0, Integer.MAX_VALUE).orElse(DEFAULT_REFRESH_SECONDS);
    return response(config, 503, new Body.Templated(content.orElse(null), refresh));
  }

  private static Response response(Field field, int defaultStatus, Body body) {
    int status = field.get("statusCode").parse(PageValues::status).orElse(defaultStatus);
    Map<String, String> headers = new LinkedHashMap<>();
    field
        .get("headers")
        .entries()
        .forEach(
            (written, value) -> {
              String name = value.attempt(() -> Rules.headerName(written)).orElse("");
              boolean required =
                  status == ResponseHead.UPGRADE_REQUIRED && name.equalsIgnoreCase(Headers.UPGRADE);
              if (HeaderRules.isReserved(name) && !required) {
                value.warn("is ignored, since Rouse sets it; remove it");
              } else {
                headers.put(name, value.parse(Responses::headerValue).orElse(""));
              }
            });
    return new Response(status, headers, body);
  }

  private static String headerValue(String text) {
    if (text.strip().chars().anyMatch(c -> (c < ' ' && c != '\t') || c == 0x7f)) {
      throw new IllegalArgumentException("holds a line break or control character; remove it");
    }
    return text.strip();
  }
}
