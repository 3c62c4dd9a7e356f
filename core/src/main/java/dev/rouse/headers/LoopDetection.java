package dev.rouse.headers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.route.ObjectKey;
import dev.rouse.routing.Request;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Tells a request that goes in circles from a chain of apps that call each other. Each pass adds
 * its route's token to a header. The route is the one thing that a loop must repeat, whichever pod
 * it reaches and whatever becomes of its host, path and addresses on the way.
 */
public final class LoopDetection {
  public static final String HEADER = "X-Rouse-Hops";

  /** The token of a pass whose route is not known. It counts only towards {@link #MAX_HOPS}. */
  public static final String UNKNOWN_ROUTE = "-";

  /** Leaves room for an app that calls itself. */
  static final int MAX_HOPS_PER_ROUTE = 5;

  static final int MAX_HOPS = 64;

  /** For a loop that drops our header. A hop may pass a load balancer and an ingress as well. */
  static final int MAX_FORWARDED_FOR = 3 * MAX_HOPS;

  private LoopDetection() {}

  /** The route's token, which is the same on every proxy. */
  public static String tokenOf(ObjectKey route) {
    CRC32 checksum = new CRC32();
    checksum.update((route.namespace() + "/" + route.name()).getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  /** Why the request must not pass the route with that token again; null if it may. */
  public static @Nullable String cause(Request request, String token) {
    List<String> hops = request.headers(HEADER);
    if (!hops.isEmpty()) {
      if (occurrences(hops, token) >= MAX_HOPS_PER_ROUTE) {
        return looping("has passed this route " + MAX_HOPS_PER_ROUTE + " times");
      }
      if (entries(hops) >= MAX_HOPS) {
        return looping("has passed Rouse " + MAX_HOPS + " times");
      }
    }
    return entries(request.headers(HeaderRules.FORWARDED_FOR)) >= MAX_FORWARDED_FOR
        ? looping("has passed " + MAX_FORWARDED_FOR + " proxies")
        : null;
  }

  /** Adds this pass. A request straight from its client is spared: a loop's next pass is not. */
  static void addHop(Headers received, Headers forwarded, String token) {
    String hops = received.joined(HEADER);
    if (hops != null || hasPassedAProxy(received)) {
      forwarded.set(HEADER, hops == null || hops.isEmpty() ? token : hops + ", " + token);
    }
  }

  private static boolean hasPassedAProxy(Headers fields) {
    for (int line = 0; line < fields.size(); line++) {
      if (HeaderRules.isForwarded(fields.name(line)) && !fields.value(line).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private static String looping(String evidence) {
    return "the request " + evidence + "; check whether the Service leads back to Rouse";
  }

  private static int entries(List<String> lines) {
    return lines.size() + occurrences(lines, ",");
  }

  private static int occurrences(List<String> lines, String text) {
    int count = 0;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      for (int at = line.indexOf(text); at >= 0; at = line.indexOf(text, at + text.length())) {
        count++;
      }
    }
    return count;
  }
}
