package dev.rouse.servlet;

import dev.rouse.servlet.Errands.Errand;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * The container's request and response, for as long as they are ours. The container gives them to
 * another client once they are complete, and after an error it completes them unasked. So every use
 * from a thread of ours lies between {@link #enter} and {@link #exit}.
 */
final class AsyncExchange implements AsyncListener {
  /** How long the container is kept from reusing them while a thread of ours is still inside. */
  private static final Duration EXIT_WAIT = Duration.ofSeconds(5);

  private final HttpServletRequest request;
  private final HttpServletResponse response;
  private final AsyncContext async;
  private final Runnable onLost;

  /** Each use shares it. It is taken exclusively only to wait for those, so no use ever blocks. */
  private final ReentrantReadWriteLock uses = new ReentrantReadWriteLock();

  private volatile boolean released;

  /**
   * To be created on the container's thread.
   *
   * @param onLost runs on a thread of the container, if that ends the request before we do
   */
  AsyncExchange(HttpServletRequest request, HttpServletResponse response, Runnable onLost) {
    this.request = request;
    this.response = response;
    this.onLost = onLost;
    this.async = request.startAsync();
    async.setTimeout(0);
    async.addListener(this);
  }

  /** Whether they are still ours. If so, the same thread must call {@link #exit}. */
  boolean enter() {
    if (!uses.readLock().tryLock()) {
      return false;
    }
    if (released) {
      exit();
      return false;
    }
    return true;
  }

  void exit() {
    uses.readLock().unlock();
  }

  /** The same call, which fails instead once they are no longer ours. */
  Errand guarded(Errand errand) {
    return () -> {
      if (!enter()) {
        throw new IOException("the container has ended the request");
      }
      try {
        errand.run();
      } finally {
        exit();
      }
    };
  }

  /**
   * Keeps a response that is not whole from passing for a whole one.
   *
   * @param busy whether a thread of ours is in one of the streams
   * @param gone whether the client has left, and so needs no error
   */
  void cut(boolean busy, boolean gone) {
    Errands.attempt(
        guarded(
            () -> {
              boolean unsent = !busy && !response.isCommitted();
              if (unsent) {
                response.reset();
                response.setStatus(HttpServletResponse.SC_BAD_GATEWAY);
              }
              if (gone || !unsent) {
                shutDownSocket();
              }
            }));
  }

  /** Hands them back to the container, unless it has taken them already. */
  void complete() {
    Errands.attempt(
        guarded(
            () -> {
              released = true;
              async.complete();
            }));
  }

  @Override
  public void onComplete(AsyncEvent event) {
    if (!released) {
      released = true;
      onLost.run();
      awaitExits();
    }
  }

  @Override
  public void onTimeout(AsyncEvent event) {
    onError(event);
  }

  /** This is the last moment at which the response can be cut, so it cannot be left to the loop. */
  @Override
  public void onError(AsyncEvent event) {
    if (!released) {
      released = true;
      onLost.run();
      // That also brings out a thread that waits for the client.
      Errands.attempt(this::shutDownSocket);
      awaitExits();
      Errands.attempt(async::complete);
    }
  }

  @Override
  public void onStartAsync(AsyncEvent event) {}

  /** The socket stays the container's to close; it only finds both directions ended. */
  private void shutDownSocket() throws IOException {
    Optional<SocketChannel> socket = Liberty.socket(request);
    if (socket.isPresent()) {
      socket.get().shutdownOutput().shutdownInput();
    }
  }

  /** A container may report an error from within a call of ours, which cannot wait for itself. */
  private void awaitExits() {
    try {
      if (uses.getReadHoldCount() == 0
          && uses.writeLock().tryLock(EXIT_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
        uses.writeLock().unlock();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
