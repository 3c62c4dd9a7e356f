package dev.rouse.observe;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.rouse.headers.RequestHead;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** How a request becomes one line. */
enum AccessFormat {
  /** The add-on's line, which is the combined log format with the client's port. */
  PLAINTEXT {
    @Override
    String line(Access access) {
      RequestHead request = access.request();
      return "%s - - [%s] %s %d %d %s %s"
          .formatted(
              access.client(),
              TIME.format(access.start()),
              quoted(request.method() + " " + access.path() + " " + request.protocol()),
              access.status(),
              access.bytes(),
              quoted(request.header("Referer")),
              quoted(request.header("User-Agent")));
    }
  },

  JSON {
    @Override
    String line(Access access) {
      RequestHead request = access.request();
      return JsonNodeFactory.instance
          .objectNode()
          .put("time", access.start().toInstant().truncatedTo(ChronoUnit.MILLIS).toString())
          .put("client", access.client().toString())
          .put("forwardedFor", request.fields().joined("X-Forwarded-For"))
          .put("method", request.method())
          .put("host", request.host())
          .put("path", access.path())
          .put("protocol", request.protocol())
          .put("status", access.status())
          .put("bytes", access.bytes())
          .put("durationMs", TimeUnit.MICROSECONDS.convert(access.duration()) / 1000.0)
          .put("route", Objects.toString(access.route(), null))
          .put("replica", Objects.toString(access.replica(), null))
          .put("coldStart", access.coldStart())
          .put("referer", request.fields().first("Referer"))
          .put("userAgent", request.fields().first("User-Agent"))
          .put("requestId", request.fields().first("X-Request-Id"))
          .put("traceId", access.traceId())
          .toString();
    }
  };

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ENGLISH);

  abstract String line(Access access);

  /** Empty if the log is off. */
  static Optional<AccessFormat> of(Settings settings) {
    return settings
        .get(ProxySettings.ACCESS_LOG_TYPE)
        .map(type -> valueOf(type.toUpperCase(Locale.ROOT)))
        .or(() -> Optional.of(PLAINTEXT).filter(plain -> settings.get(ProxySettings.LOG_REQUESTS)));
  }

  private static String quoted(String text) {
    return '"' + Printable.whole(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }
}
