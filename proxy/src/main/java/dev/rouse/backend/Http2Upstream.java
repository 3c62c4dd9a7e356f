package dev.rouse.backend;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http2.H2Bodies;
import dev.rouse.http2.H2Head;
import dev.rouse.http2.H2Stream;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One request on an HTTP/2 connection to a replica. */
final class Http2Upstream extends H2Bodies implements Upstream {
  private static final Pattern STATUS = Pattern.compile("[1-9]\\d\\d");

  private final String scheme;
  private String method = "";

  Http2Upstream(H2Stream stream, boolean secure) {
    super(stream);
    this.scheme = secure ? "https" : "http";
  }

  @Override
  public void send(BackendRequest request, Runnable listener) {
    method = request.method();
    Headers pseudo = new Headers();
    pseudo.add(":method", method);
    pseudo.add(":scheme", scheme);
    pseudo.add(":authority", request.host());
    pseudo.add(":path", request.target());
    stream.listen(listener);
    stream.send(new H2Head(pseudo, request.fields(), request.bodyLength() == 0));
  }

  @Override
  public @Nullable ResponseHead response() throws IOException {
    H2Head head = stream.nextHead();
    if (head == null) {
      return null;
    }
    long length = Framing.length(head.fields(), head.last() ? 0 : Framing.STREAMED);
    if (!STATUS.matcher(head.get(":status")).matches() || length == Framing.AMBIGUOUS) {
      throw new ProtocolException("the response's status or length is malformed");
    }
    int status = Integer.parseInt(head.get(":status"));
    return new ResponseHead(
        status, "", head.fields(), Framing.allowsBody(method, status) ? length : 0);
  }

  @Override
  public boolean isRefused() {
    return stream.isRefused();
  }

  @Override
  public void release() {
    stream.close();
  }
}
