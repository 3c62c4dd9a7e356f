package dev.rouse.relay;

import static java.util.Objects.requireNonNull;

import dev.rouse.headers.HeaderRules;
import dev.rouse.headers.Headers;
import dev.rouse.transport.Sink;
import dev.rouse.transport.Source;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Moves one body. It takes bytes only when there is room for them, and flushes when idle. */
final class Pump {
  /** The pieces that one turn may move, so that a fast download does not starve its loop. */
  private static final int PIECES_PER_TURN = 16;

  enum State {
    /** Its owner's listener will hear when that changes, as for the next. */
    NEEDS_BYTES,
    NEEDS_ROOM,
    /** It could go on, and must be run again. */
    YIELDED,
    DONE,
    SOURCE_FAILED,
    SINK_FAILED
  }

  private final Source source;
  private final Sink sink;
  private State state = State.NEEDS_BYTES;
  private long bytes;
  private @Nullable IOException failure;
  private boolean moved = true;
  private long lastMark;
  private long stillSinceNanos;

  Pump(Source source, Sink sink) {
    this.source = source;
    this.sink = sink;
  }

  State run() {
    if (!isOver()) {
      State before = state;
      try {
        state = move();
      } catch (IOException e) {
        state = failed(State.SINK_FAILED, e);
      }
      moved |= state != before;
    }
    return state;
  }

  State state() {
    return state;
  }

  boolean isOver() {
    return state == State.DONE || failure != null;
  }

  /** The bytes taken from the source. */
  long bytes() {
    return bytes;
  }

  IOException failure() {
    return requireNonNull(failure);
  }

  /** How long nothing has moved, as far as the calls of this method have seen. */
  Duration stillFor(long nowNanos) {
    long mark = sink.sendMark();
    if (moved || mark != lastMark) {
      moved = false;
      lastMark = mark;
      stillSinceNanos = nowNanos;
    }
    return Duration.ofNanos(nowNanos - stillSinceNanos);
  }

  private State move() throws IOException {
    for (int count = 0; count < PIECES_PER_TURN; count++) {
      if (source.isEnded()) {
        return end();
      }
      if (!sink.hasRoom()) {
        return State.NEEDS_ROOM;
      }
      ByteBuf piece;
      try {
        piece = source.next();
      } catch (IOException e) {
        return failed(State.SOURCE_FAILED, e);
      }
      if (piece == null) {
        return source.isEnded() ? end() : pause();
      }
      bytes += piece.readableBytes();
      moved = true;
      sink.write(piece);
    }
    return State.YIELDED;
  }

  private State end() throws IOException {
    Headers trailers = source.trailers();
    boolean sent = sink.end(trailers == null ? null : HeaderRules.trailers(trailers));
    return sent ? State.DONE : State.NEEDS_ROOM;
  }

  private State pause() throws IOException {
    sink.flush();
    return sink.hasRoom() ? State.NEEDS_BYTES : State.NEEDS_ROOM;
  }

  private State failed(State how, IOException e) {
    failure = e;
    return how;
  }
}
