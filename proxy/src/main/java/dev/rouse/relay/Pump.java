package dev.rouse.relay;

import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.Headers;
import dev.rouse.wire.Sink;
import dev.rouse.wire.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Moves one body. It reads only when the last bytes have been taken, and flushes when idle. */
final class Pump {
  /** The pieces that one turn may move, so that a fast download does not starve its loop. */
  private static final int PIECES_PER_TURN = 16;

  enum State {
    /** For bytes or for room; its owner's listener will hear. */
    WAITING,
    /** It could go on, and must be run again. */
    YIELDED,
    DONE,
    SOURCE_FAILED,
    SINK_FAILED
  }

  private final Source source;
  private final Sink sink;
  private State state = State.WAITING;
  private @Nullable ByteBuffer piece;
  private long bytes;
  private String failure = "";
  private boolean overloaded;

  Pump(Source source, Sink sink) {
    this.source = source;
    this.sink = sink;
  }

  State run() {
    if (!isOver()) {
      try {
        state = move();
      } catch (IOException e) {
        state = failed(State.SINK_FAILED, e);
      }
    }
    return state;
  }

  boolean isOver() {
    return state != State.WAITING && state != State.YIELDED;
  }

  /** The bytes taken from the source. */
  long bytes() {
    return bytes;
  }

  String failure() {
    return failure;
  }

  /** Whether it failed at a limit of Rouse's own. */
  boolean isOverloaded() {
    return overloaded;
  }

  private State move() throws IOException {
    for (int moved = 0; moved < PIECES_PER_TURN; moved++) {
      if (piece != null && !sink.write(piece)) {
        return State.WAITING;
      }
      try {
        piece = source.next();
      } catch (IOException e) {
        return failed(State.SOURCE_FAILED, e);
      }
      if (piece == null) {
        return source.isEnded() ? end() : pause();
      }
      bytes += piece.remaining();
    }
    return State.YIELDED;
  }

  private State end() throws IOException {
    Headers trailers = source.trailers();
    boolean sent = sink.end(trailers == null ? null : HeaderRules.trailers(trailers));
    return sent ? State.DONE : State.WAITING;
  }

  private State pause() throws IOException {
    sink.flush();
    return State.WAITING;
  }

  private State failed(State how, IOException e) {
    failure = describe(e);
    overloaded = e instanceof OverloadException;
    return how;
  }

  static String describe(IOException e) {
    return Objects.requireNonNullElse(e.getMessage(), "the connection closed");
  }
}
