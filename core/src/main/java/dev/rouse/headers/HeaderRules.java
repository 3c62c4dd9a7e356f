package dev.rouse.headers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.admission.Forward;
import dev.rouse.admission.Forward.ColdStartHeader;
import dev.rouse.pages.Reply;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Setting;
import dev.rouse.settings.Settings;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that changes in a head on its way through. The doors add only the framing. */
public final class HeaderRules {
  static final String FORWARDED_FOR = "X-Forwarded-For";

  private static final String FORWARDED_PREFIX = "X-Forwarded-";
  private static final String FORWARDED_HOST = "X-Forwarded-Host";
  private static final String FORWARDED_PROTO = "X-Forwarded-Proto";
  private static final String COLD_START = "X-KEDA-HTTP-Cold-Start";

  private final List<CustomHeader> onRequests;
  private final List<CustomHeader> onResponses;

  /** Rouse is both the interceptor and the proxy fleet, so the headers of both apply. */
  public HeaderRules(Settings settings) {
    onRequests = both(settings, ProxySettings.FLEET_REQUEST_HEADERS, ProxySettings.REQUEST_HEADERS);
    onResponses =
        both(settings, ProxySettings.FLEET_RESPONSE_HEADERS, ProxySettings.RESPONSE_HEADERS);
  }

  /** The headers for the backend, except {@code Host}, which each protocol spells its own way. */
  public Headers toBackend(RequestHead request, Forward forward) {
    return toBackend(request, forward.hopToken());
  }

  /** The same where the route is not known, so that a loop is found only by its length. */
  public Headers toBackend(RequestHead request) {
    return toBackend(request, LoopDetection.UNKNOWN_ROUTE);
  }

  private Headers toBackend(RequestHead request, String hopToken) {
    Headers sent = request.fields();
    Headers fields = HopByHop.without(sent);
    fields.remove(Headers.HOST);
    fields.remove("Forwarded");
    String chain = sent.joined(FORWARDED_FOR);
    String peer = request.origin().address();
    fields.set(FORWARDED_FOR, chain == null || chain.isEmpty() ? peer : chain + ", " + peer);
    fields.set(FORWARDED_HOST, firstOr(sent, FORWARDED_HOST, request.host()));
    fields.set(
        FORWARDED_PROTO,
        firstOr(sent, FORWARDED_PROTO, request.origin().secure() ? "https" : "http"));
    if (sent.hasToken("TE", "trailers")) {
      fields.add("TE", "trailers");
    }
    addUpgrade(fields, request.upgrade());
    setAll(fields, onRequests);
    LoopDetection.addHop(sent, fields, hopToken);
    return fields;
  }

  /** The backend's head as the client gets it. */
  public ResponseHead toClient(ResponseHead response, ColdStartHeader coldStart) {
    Headers fields = HopByHop.without(response.fields());
    int status = response.status();
    if (response.isSwitch() || status == ResponseHead.UPGRADE_REQUIRED) {
      addUpgrade(fields, response.fields().joined(Headers.UPGRADE));
    }
    // RFC 9110, 8.6. After HEAD and in a 304 the length stays: it is that of the body not sent.
    if (status < 200 || status == ResponseHead.NO_CONTENT) {
      fields.remove(Headers.CONTENT_LENGTH);
    }
    if (!response.isInterim()) {
      if (coldStart != ColdStartHeader.ABSENT) {
        fields.set(COLD_START, coldStart == ColdStartHeader.TRUE ? "true" : "false");
      }
      setAll(fields, onResponses);
    }
    return new ResponseHead(status, response.reason(), fields, response.bodyLength());
  }

  /** The head of one of Rouse's own answers to a request with that method. */
  public static ResponseHead headOf(Reply reply, String method) {
    // No client would take an interim status for the end of its request.
    int status = reply.status() < 200 ? 200 : reply.status();
    // A 205 must have no content, yet unlike a 204 it has to say so.
    int length = status == ResponseHead.RESET_CONTENT ? 0 : reply.body().remaining();
    Headers fields = new Headers();
    reply
        .headers()
        .forEach(
            (name, text) -> {
              String value = new String(text.getBytes(UTF_8), ISO_8859_1);
              if (Syntax.isToken(name) && Syntax.isValue(value) && !isReserved(name)) {
                fields.add(name, value);
              }
            });
    String upgrade = reply.headers().get(Headers.UPGRADE);
    if (status == ResponseHead.UPGRADE_REQUIRED && upgrade != null && Syntax.isValue(upgrade)) {
      addUpgrade(fields, upgrade);
    }
    if (Framing.allowsBody("GET", status)) {
      fields.add(Headers.CONTENT_LENGTH, Integer.toString(length));
    }
    return new ResponseHead(status, "", fields, Framing.allowsBody(method, status) ? length : 0);
  }

  /** The trailers to pass on: none may pose as a header that routes or frames the message. */
  public static Headers trailers(Headers received) {
    Headers kept = new Headers();
    for (int line = 0; line < received.size(); line++) {
      String name = received.name(line);
      if (!isReserved(name) && !isForwarded(name)) {
        kept.add(name, received.value(line));
      }
    }
    return kept;
  }

  /** Whether the header routes or frames a message, which only the proxy may do. */
  public static boolean isReserved(String name) {
    return HopByHop.isAlways(name)
        || name.equalsIgnoreCase(Headers.CONTENT_LENGTH)
        || name.equalsIgnoreCase(Headers.HOST);
  }

  static boolean isForwarded(String name) {
    return name.regionMatches(true, 0, FORWARDED_PREFIX, 0, FORWARDED_PREFIX.length());
  }

  /** In the form of HTTP/1. HTTP/2 forbids both headers, so its listeners leave them out. */
  private static void addUpgrade(Headers fields, @Nullable String protocols) {
    if (protocols != null) {
      fields.add(Headers.CONNECTION, Headers.UPGRADE);
      fields.add(Headers.UPGRADE, protocols);
    }
  }

  private static String firstOr(Headers fields, String name, String otherwise) {
    String first = fields.first(name);
    return first == null || first.isEmpty() ? otherwise : first;
  }

  private static void setAll(Headers fields, List<CustomHeader> custom) {
    for (CustomHeader header : custom) {
      fields.set(header.name(), header.value());
    }
  }

  private static List<CustomHeader> both(
      Settings settings, Setting<List<CustomHeader>> one, Setting<List<CustomHeader>> other) {
    return Stream.concat(settings.get(one).stream(), settings.get(other).stream()).toList();
  }
}
