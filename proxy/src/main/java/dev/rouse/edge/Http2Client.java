package dev.rouse.edge;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.headers.ResponseHead;
import dev.rouse.http2.H2Bodies;
import dev.rouse.http2.H2Head;
import dev.rouse.http2.H2Stream;
import dev.rouse.relay.Client;
import dev.rouse.wire.Loop;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** One stream of an HTTP/2 client of the edge. */
final class Http2Client extends H2Bodies implements Client {
  private static final String COOKIE = "cookie";

  private final Loop loop;
  private final RequestHead head;
  private boolean invited;
  private boolean bodiless;

  private Http2Client(H2Stream stream, Loop loop, RequestHead head) {
    super(stream);
    this.loop = loop;
    this.head = head;
  }

  /** Empty if the stream has been reset already, or was malformed. */
  static Optional<Client> of(H2Stream stream, Loop loop, Origin origin) {
    try {
      return Optional.ofNullable(stream.isBroken() ? null : stream.nextHead())
          .map(head -> new Http2Client(stream, loop, request(head, origin)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static RequestHead request(H2Head head, Origin origin) {
    Headers fields = head.fields();
    // HTTP/2 may split cookies over lines, which an HTTP/1 app would not all read.
    List<String> crumbs = fields.all(COOKIE);
    if (crumbs.size() > 1) {
      fields.set(COOKIE, String.join("; ", crumbs));
    }
    String host = head.get(":authority");
    return RequestHead.of(
        head.get(":method"),
        host.isEmpty() ? Objects.requireNonNullElse(fields.first(Headers.HOST), "") : host,
        head.get(":path"),
        RequestHead.HTTP_2,
        fields,
        Framing.length(fields, head.last() ? 0 : Framing.STREAMED),
        origin);
  }

  @Override
  public Loop loop() {
    return loop;
  }

  @Override
  public RequestHead head() {
    return head;
  }

  @Override
  public void listen(Runnable listener) {
    stream.listen(listener);
  }

  @Override
  public boolean isGone() {
    return stream.isBroken();
  }

  @Override
  public void watch() {
    // The connection is always read, so a reset needs no looking for.
  }

  @Override
  public void inform(ResponseHead interim) {
    boolean invitation = interim.status() == ResponseHead.CONTINUE;
    if (!(invitation && invited)) {
      invited |= invitation;
      stream.send(block(interim));
    }
  }

  @Override
  public void respond(ResponseHead response, boolean last) {
    bodiless = response.bodyLength() == 0;
    stream.sendWithBody(block(response));
  }

  @Override
  public boolean write(ByteBuffer bytes) throws IOException {
    if (bodiless) {
      throw new ProtocolException("a body where the response may have none");
    }
    return super.write(bytes);
  }

  @Override
  public void finish() {
    stream.close();
  }

  @Override
  public void abort() {
    stream.abort();
  }

  private static H2Head block(ResponseHead response) {
    Headers pseudo = new Headers();
    pseudo.add(":status", Integer.toString(response.status()));
    return new H2Head(pseudo, response.fields(), false);
  }
}
