package dev.rouse.servlet;

import dev.rouse.admission.EventLoop;
import dev.rouse.headers.Headers;
import dev.rouse.servlet.Errands.Errand;
import dev.rouse.transport.Sink;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The bytes for a client of the servlet. Writes never wait; Liberty's flush can, so it is an
 * errand.
 */
final class Outbox implements Sink, WriteListener {
  /** Fits the buffer of any container, so writing it touches no socket and needs no listener. */
  private static final int SMALL = 4 * 1024;

  /** How soon a flush that found every thread taken is tried again. Writes go on meanwhile. */
  private static final Duration FLUSH_RETRY = Duration.ofMillis(100);

  private final EventLoop loop;
  private final Errands errands;
  private final Runnable listener;
  private final ServletOutputStream out;
  private final Errand flush;
  private final boolean listening;
  private int lastWrite;
  private boolean writable;
  private boolean unflushed = true;
  private boolean flushing;
  private boolean retrying;
  private volatile boolean failed;

  /** The length is in bytes, or one of the {@link Framing} constants. */
  Outbox(
      EventLoop loop,
      Errands errands,
      Runnable listener,
      ServletOutputStream out,
      Errand flush,
      long length) {
    this.loop = loop;
    this.errands = errands;
    this.listener = listener;
    this.out = out;
    this.flush = flush;
    this.listening = length < 0 || length > SMALL;
    if (listening) {
      out.setWriteListener(this);
    }
  }

  @Override
  public boolean hasRoom() {
    if (flushing || failed) {
      return false;
    }
    writable = !listening || (writable && out.isReady());
    return writable;
  }

  @Override
  public void write(ByteBuf bytes) throws IOException {
    // The container may keep the array until it has been sent.
    byte[] copy = ByteBufUtil.getBytes(bytes);
    bytes.release();
    lastWrite = copy.length;
    out.write(copy);
    unflushed = true;
  }

  @Override
  public void flush() {
    if (unflushed && !retrying && hasRoom()) {
      flushing = errands.start(flush, loop, this::afterFlush);
      unflushed = !flushing;
      if (!flushing) {
        retrying = true;
        loop.schedule(FLUSH_RETRY, this::retry);
      }
    }
  }

  /** The container sends the rest, and the body's end, when the request completes. */
  @Override
  public boolean end(@Nullable Headers trailers) {
    return hasRoom();
  }

  /** The container keeps the array of a write that it could not send, and a copy of it. */
  long bufferedBytes() {
    return writable && !flushing ? 0 : 2L * lastWrite;
  }

  boolean isFlushed() {
    return !unflushed;
  }

  boolean hasFailed() {
    return failed;
  }

  /** Whether a thread of ours is in the stream, which the container must not reuse until after. */
  boolean isBusy() {
    return flushing;
  }

  @Override
  public void onWritePossible() {
    loop.execute(
        () -> {
          writable = true;
          listener.run();
        });
  }

  @Override
  public void onError(Throwable failure) {
    failed = true;
    loop.execute(listener);
  }

  private void retry() {
    retrying = false;
    listener.run();
  }

  private void afterFlush(boolean succeeded) {
    flushing = false;
    failed |= !succeeded;
    listener.run();
  }
}
