package dev.rouse.edge;

import dev.rouse.admission.EventLoop.Timer;
import dev.rouse.headers.Framing;
import dev.rouse.http1.BodyReader;
import dev.rouse.wire.Wire;
import java.io.IOException;
import java.time.Duration;

/** Reads what a client still sends after its answer: closing on it could reset the answer away. */
final class Leftovers {
  private static final Duration LIMIT = Duration.ofSeconds(5);

  private final Wire wire;
  private final BodyReader body;
  private final Runnable next;
  private final Timer timer;

  private Leftovers(Wire wire, BodyReader body, Runnable next) {
    this.wire = wire;
    this.body = body;
    this.next = next;
    this.timer = wire.loop().schedule(LIMIT, wire::close);
  }

  /** Goes on once the body has ended, and closes if it breaks or takes too long. */
  static void skip(Wire wire, BodyReader body, Runnable next) {
    new Leftovers(wire, body, next).discard();
  }

  /** Ends the output, and closes when the client has. */
  static void close(Wire wire) {
    try {
      wire.endOutput();
      skip(wire, new BodyReader(wire, Framing.UNTIL_CLOSE), wire::close);
    } catch (IOException e) {
      wire.close();
    }
  }

  private void discard() {
    try {
      if (body.next() != null) {
        wire.passTo(() -> {});
        wire.loop().execute(this::discard);
      } else if (wire.isClosed()) {
        end(wire::close);
      } else if (body.isEnded()) {
        end(next);
      } else {
        wire.passTo(this::discard);
      }
    } catch (IOException e) {
      end(wire::close);
    }
  }

  private void end(Runnable then) {
    timer.cancel();
    then.run();
  }
}
