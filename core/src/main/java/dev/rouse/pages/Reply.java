package dev.rouse.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A whole response, ready to send. The door adds the framing, and omits the body for HEAD. */
public final class Reply {
  static final String CONTENT_TYPE = "Content-Type";
  static final String TEXT = "text/plain; charset=utf-8";

  public static final Reply OK = plain(200, "OK");
  public static final Reply BAD_REQUEST = plain(400, "Bad Request");
  public static final Reply NOT_FOUND = plain(404, "Not Found");
  public static final Reply INTERNAL_SERVER_ERROR = plain(500, "Internal Server Error");
  public static final Reply BAD_GATEWAY = plain(502, "Bad Gateway");
  public static final Reply SERVICE_UNAVAILABLE =
      plain(503, "Service Unavailable").with("Retry-After", "1");
  public static final Reply GATEWAY_TIMEOUT = plain(504, "Gateway Timeout");
  public static final Reply LOOP_DETECTED = plain(508, "Loop Detected");

  private final int status;
  private final Map<String, String> headers;
  private final byte[] body;

  Reply(int status, Map<String, String> headers, String body) {
    this(status, headers, body.getBytes(UTF_8));
  }

  private Reply(int status, Map<String, String> headers, byte[] body) {
    Map<String, String> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    anyCase.putAll(headers);
    this.status = status;
    this.headers = Collections.unmodifiableMap(anyCase);
    this.body = body;
  }

  /** The status with its reason phrase as the body, as the add-on words its errors. */
  public static Reply plain(int status, String reason) {
    return new Reply(
        status, Map.of(CONTENT_TYPE, TEXT, "X-Content-Type-Options", "nosniff"), reason + "\n");
  }

  /** The status code. */
  public int status() {
    return status;
  }

  /** The headers, found by a name in any letter case. */
  public Map<String, String> headers() {
    return headers;
  }

  /** A view of the body that is the caller's own to consume. */
  public ByteBuffer body() {
    return ByteBuffer.wrap(body).asReadOnlyBuffer();
  }

  /** The same, with that header unless it has one already. */
  Reply with(String name, String value) {
    if (headers.containsKey(name)) {
      return this;
    }
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new Reply(status, more, body);
  }
}
