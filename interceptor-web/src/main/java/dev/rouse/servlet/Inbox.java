package dev.rouse.servlet;

import dev.rouse.admission.EventLoop;
import dev.rouse.headers.Framing;
import dev.rouse.relay.OverloadException;
import dev.rouse.transport.Source;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The bytes from a client of the servlet. Liberty's read listener cannot be paused, so it gets only
 * bodies that fit in here; a longer body is read a piece at a time, as it is asked for.
 */
final class Inbox implements Source, ReadListener {
  static final int PIECE = 16 * 1024;
  private static final int THREAD_BYTES = 96 * 1024;

  private final EventLoop loop;
  private final Errands errands;
  private final AsyncExchange exchange;
  private final Runnable listener;
  private final ServletInputStream in;
  private final boolean listening;
  private final int pieceSize;
  private final Queue<ByteBuf> pieces = new ConcurrentLinkedQueue<>();
  private volatile boolean allRead;
  private volatile boolean failed;
  private boolean reading;

  /** The length is in bytes, or one of the {@link Framing} constants. */
  Inbox(
      EventLoop loop,
      Errands errands,
      AsyncExchange exchange,
      Runnable listener,
      ServletInputStream in,
      long length) {
    this.loop = loop;
    this.errands = errands;
    this.exchange = exchange;
    this.listener = listener;
    this.in = in;
    this.listening = length > 0 && length <= PIECE;
    this.pieceSize = listening ? (int) length : PIECE;
    if (listening) {
      in.setReadListener(this);
    }
  }

  @Override
  public @Nullable ByteBuf next() throws IOException {
    ByteBuf piece = pieces.poll();
    if (piece != null) {
      return piece;
    }
    if (failed) {
      throw new IOException("the request's body is malformed or was cut short");
    } else if (!listening && !reading && !allRead) {
      reading = errands.start(exchange.guarded(this::read), loop, this::afterRead);
      if (!reading) {
        throw new OverloadException(
            "all " + Errands.MAX_THREADS + " threads of the servlet are waiting for clients");
      }
    }
    return null;
  }

  @Override
  public boolean isEnded() {
    return allRead && pieces.isEmpty();
  }

  /** Whether a thread of ours is in the stream, which the container must not reuse until after. */
  boolean isBusy() {
    return reading;
  }

  /** A read in progress costs its array, and the stack of its thread. */
  long bufferedBytes() {
    return (pieces.isEmpty() ? 0L : pieceSize) + (reading ? THREAD_BYTES : 0);
  }

  /** Whether nobody is reading from the socket. */
  boolean isQuiet() {
    return allRead || failed || !(listening || reading);
  }

  @Override
  public void onDataAvailable() throws IOException {
    while (!allRead && !in.isFinished() && in.isReady()) {
      read();
      loop.execute(listener);
    }
  }

  @Override
  public void onAllDataRead() {
    allRead = true;
    loop.execute(listener);
  }

  @Override
  public void onError(Throwable failure) {
    failed = true;
    loop.execute(listener);
  }

  private void read() throws IOException {
    byte[] bytes = new byte[pieceSize];
    int count = in.read(bytes);
    if (count < 0) {
      allRead = true;
    } else if (count > 0) {
      pieces.add(Unpooled.wrappedBuffer(count < pieceSize ? Arrays.copyOf(bytes, count) : bytes));
    }
  }

  private void afterRead(boolean succeeded) {
    reading = false;
    failed |= !succeeded;
    listener.run();
  }
}
