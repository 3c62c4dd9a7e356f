package dev.rouse.servlet;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.budget.MemoryBudget;
import dev.rouse.budget.MemoryBudget.Shed;
import dev.rouse.headers.RequestHead;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Bounds the requests that the container keeps, those that Rouse has refused included. In a flood,
 * completing one waits behind all new connections, so only a refusal on the spot frees its memory.
 */
final class ContainerRequests {
  /** Liberty's objects and buffers for a request with a small head. */
  private static final int REQUEST_BYTES = 24 * 1024;

  private final LiveRoutes routes;
  private final AtomicLong kept = new AtomicLong();

  ContainerRequests(LiveRoutes routes) {
    this.routes = routes;
  }

  /** The container keeps the head too: as it was read, and in parts. */
  static long bytesOf(RequestHead head) {
    return REQUEST_BYTES + 3 * head.textLength();
  }

  /** A refusal is counted. Routes that hold little have a quarter more room than the others. */
  boolean admits(RequestHead head, MemoryBudget budget) {
    long beyond = kept.get() - budget.limit();
    if (beyond <= 0) {
      return true;
    }
    LiveRoute route = routes.match(head);
    boolean admitted = route != null && !budget.holdsMost(route) && beyond <= budget.limit() / 4;
    if (!admitted) {
      budget.note(Shed.REFUSED);
    }
    return admitted;
  }

  void countUntilComplete(RequestHead head, AsyncContext async) {
    long bytes = bytesOf(head);
    kept.addAndGet(bytes);
    async.addListener(
        new AsyncListener() {
          @Override
          public void onComplete(AsyncEvent event) {
            kept.addAndGet(-bytes);
          }

          @Override
          public void onTimeout(AsyncEvent event) {}

          @Override
          public void onError(AsyncEvent event) {}

          @Override
          public void onStartAsync(AsyncEvent event) {}
        });
  }
}
