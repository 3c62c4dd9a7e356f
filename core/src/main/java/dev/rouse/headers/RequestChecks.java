package dev.rouse.headers;

import dev.rouse.pages.Reply;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Refuses what must not be forwarded, so that no backend reads a request differently. */
public final class RequestChecks {
  private static final Reply TOO_LARGE = Reply.plain(431, "Request Header Fields Too Large");
  private static final Reply NO_TUNNELS = Reply.plain(501, "Not Implemented");

  /** A colon, a space and the line's end. */
  private static final int PER_LINE = 4;

  private final int maxHeaderBytes;

  public RequestChecks(Settings settings) {
    maxHeaderBytes = settings.get(ProxySettings.MAX_HEADER_BYTES);
  }

  /** The answer to a request that is at fault. Its connection cannot be trusted afterwards. */
  public @Nullable Reply refusal(RequestHead head) {
    if (head.method().equals("CONNECT")) {
      return NO_TUNNELS;
    }
    if (!hasSoundLine(head) || !hasSoundFraming(head)) {
      return Reply.BAD_REQUEST;
    }
    Headers fields = head.fields();
    if (!Syntax.isWellFormed(fields)) {
      return Reply.BAD_REQUEST;
    }
    long bytes =
        fields.textLength()
            + (long) PER_LINE * fields.size()
            + head.path().length()
            + head.query().length();
    // The host may come from the target or from :authority, and so be in no header.
    return Math.max(bytes, head.host().length()) > maxHeaderBytes ? TOO_LARGE : null;
  }

  private static boolean hasSoundLine(RequestHead head) {
    boolean wholeServer = head.path().equals("*") && head.method().equals("OPTIONS");
    return Syntax.isToken(head.method())
        && (head.path().startsWith("/") || wholeServer)
        && Syntax.isUnbroken(head.path())
        && Syntax.isUnbroken(head.query())
        && Syntax.isHost(head.host());
  }

  private static boolean hasSoundFraming(RequestHead head) {
    // HTTP/1.0 has no chunks, so a proxy in front may have taken them for the next request.
    return head.bodyLength() != Framing.AMBIGUOUS
        && (head.protocol().equals(RequestHead.HTTP_1_1)
            || head.fields().first(Headers.TRANSFER_ENCODING) == null);
  }
}
