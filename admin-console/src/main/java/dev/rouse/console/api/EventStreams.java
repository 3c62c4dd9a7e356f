package dev.rouse.console.api;

import dev.rouse.console.Refusal;
import dev.rouse.console.activity.Activity;
import dev.rouse.console.activity.Notice;
import dev.rouse.console.security.User;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.Threads;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Feeds each open event stream from a thread of its own, so that a slow reader delays no other. */
@Singleton
final class EventStreams implements Part {
  private static final Logger LOG = Logger.getLogger(EventStreams.class.getName());
  private static final int MAX_STREAMS = 32;
  private static final long TICK_MILLIS = 250;

  /** Every 10 s, which keeps proxies from closing it and finds out that a reader has left. */
  private static final int TICKS_PER_COMMENT = 40;

  /** After 5 minutes the client reconnects, and so shows its credentials again. */
  private static final int MAX_TICKS = 1200;

  private final Activity activity;
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          MAX_STREAMS,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          Threads.named("console-events"));

  @Inject
  EventStreams(Activity activity) {
    this.activity = activity;
  }

  @Override
  public Stage stage() {
    return Stage.DOORS;
  }

  @Override
  public void start() {}

  @Override
  public void stop() {
    threads.shutdownNow();
  }

  void open(User user, long after, SseEventSink sink, Sse sse) {
    try {
      threads.execute(() -> feed(user, after, sink, sse));
    } catch (RejectedExecutionException e) {
      throw new Refusal(503, "%d event streams are open already.".formatted(MAX_STREAMS));
    }
  }

  private void feed(User user, long after, SseEventSink sink, Sse sse) {
    try (sink) {
      long sent = after;
      for (int tick = 0; tick < MAX_TICKS && !sink.isClosed(); tick++) {
        if (tick % TICKS_PER_COMMENT == 0) {
          send(sink, sse.newEventBuilder().comment("alive").build());
        }
        long newest = activity.lastId();
        for (Notice notice : activity.between(sent, newest, user)) {
          send(
              sink,
              sse.newEventBuilder()
                  .id(String.valueOf(notice.id()))
                  .name(notice.type())
                  .data(JsonWriter.text(notice))
                  .build());
        }
        sent = newest;
        Thread.sleep(TICK_MILLIS);
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } catch (IOException | ExecutionException | TimeoutException | RuntimeException e) {
      LOG.log(Level.FINE, "An event stream ended", e);
    }
  }

  private static void send(SseEventSink sink, OutboundSseEvent event)
      throws InterruptedException, ExecutionException, TimeoutException {
    sink.send(event).toCompletableFuture().get(30, TimeUnit.SECONDS);
  }
}
