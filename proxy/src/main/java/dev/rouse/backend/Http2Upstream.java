package dev.rouse.backend;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http1.ResponseHeads;
import dev.rouse.http2.H2Head;
import dev.rouse.http2.H2Peer;
import dev.rouse.http2.H2Stream;
import java.io.IOException;
import java.net.ProtocolException;
import org.jspecify.annotations.Nullable;

/** One request on an HTTP/2 connection to a replica. */
final class Http2Upstream extends H2Peer implements Upstream {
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
    if (length == Framing.AMBIGUOUS) {
      throw new ProtocolException("the response's length is malformed");
    }
    int status = ResponseHeads.status(head.get(":status"));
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
