package dev.rouse.edge;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.wire.Wire;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Waits for a new connection's first bytes, which tell HTTP/2 from HTTP/1 with or without TLS. */
final class Greeting {
  private static final ByteBuffer HTTP_2 = ByteBuffer.wrap("PRI * HTTP/2.0".getBytes(US_ASCII));

  private final Wire wire;
  private final Runnable http1;
  private final Runnable http2;

  Greeting(Wire wire, Runnable http1, Runnable http2) {
    this.wire = wire;
    this.http1 = http1;
    this.http2 = http2;
  }

  void await(Duration timeout) {
    Timer timer = wire.loop().schedule(timeout, wire::close);
    wire.listen(
        () -> {
          Runnable next = look();
          if (next != null) {
            timer.cancel();
            next.run();
          }
        });
  }

  /** What to do with the connection; null if that cannot be told yet. */
  private @Nullable Runnable look() {
    try {
      while (wire.fill()) {
        int same = wire.input().mismatch(HTTP_2);
        if (same < 0 || same == HTTP_2.remaining()) {
          return http2;
        }
        if (same < wire.input().remaining()) {
          return http1;
        }
      }
      return wire.isEnded() || wire.isClosed() ? wire::close : null;
    } catch (IOException e) {
      return wire::close;
    }
  }
}
