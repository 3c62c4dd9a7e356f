package dev.rouse.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rouse.admission.Counts;
import dev.rouse.admission.WakeListener;
import dev.rouse.admission.WakeListener.Wake;
import dev.rouse.demand.Tally;
import dev.rouse.route.ObjectKey;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The JSON that replicas exchange. Times travel as ages, since clocks differ between machines, and
 * unknown fields are skipped, since versions differ during an upgrade.
 */
final class Messages {
  static final String COUNTS = "/fleet/counts";
  static final String WAKES = "/fleet/wakes";
  static final String OUTSIDE = "/fleet/outside";

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .setDefaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL));

  private Messages() {}

  static byte[] write(Object message) {
    try {
      return JSON.writeValueAsBytes(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T read(byte[] json, Class<T> type) throws IOException {
    T message = JSON.readValue(json, type);
    if (message == null) {
      throw new IOException("null is no message");
    }
    return message;
  }

  /** How far a reader has got with one run of one proxy. */
  record Cursor(String instance, long version) {
    static final Cursor START = new Cursor("", 0);

    static Cursor ofQuery(String query) {
      String[] parts = query.split("[=.]", -1);
      return parts.length == 3 && parts[0].equals("after")
          ? new Cursor(parts[1], Long.parseLong(parts[2]))
          : START;
    }

    String query() {
      return "after=" + URLEncoder.encode(instance, UTF_8) + "." + version;
    }
  }

  /** The routes that have changed since the reader's cursor, and all that have open requests. */
  record Report(Cursor cursor, long uptimeMillis, List<RouteCounts> routes) {}

  /**
   * One route's running totals.
   *
   * @param born the version at which its totals began
   * @param idleMillis the age of its last request; negative if it has had none that counts
   */
  record RouteCounts(ObjectKey route, long born, Tally tally, long idleMillis) {}

  /** The latest news of each route that has had any since the reader's cursor. */
  record Notices(Cursor cursor, List<Notice> notices) {}

  /**
   * A cold start.
   *
   * @param over whether a replica is ready, after {@code tookMillis}
   */
  record Notice(
      ObjectKey route,
      long ageMillis,
      String method,
      String path,
      String userAgent,
      boolean over,
      long tookMillis) {

    static Notice of(ObjectKey route, Wake wake, @Nullable Duration took, Instant now) {
      return new Notice(
          route,
          Duration.between(wake.at(), now).toMillis(),
          wake.method(),
          wake.path(),
          wake.userAgent(),
          took != null,
          took == null ? 0 : took.toMillis());
    }

    void tell(WakeListener listener, Instant now) {
      Wake wake =
          new Wake(
              now.minusMillis(ageMillis),
              Printable.of(method),
              Printable.of(path),
              Printable.of(userAgent));
      if (over) {
        listener.woke(route, wake, Duration.ofMillis(tookMillis));
      } else {
        listener.wanted(route, wake);
      }
    }
  }

  /** What one outside proxy has seen: new requests, and all that it has open, for each route. */
  record Outside(String source, List<OutsideCounts> routes) {}

  record OutsideCounts(ObjectKey route, Counts counts) {}
}
