package dev.rouse.admission;

import dev.rouse.pages.Page;
import dev.rouse.pages.Reply;
import org.jspecify.annotations.Nullable;

/** What becomes of a request on arrival, before any replica is asked for. */
sealed interface Admission {
  /**
   * Rouse answers it.
   *
   * @param counted true for the maintenance page, whose visitors still show in {@code /queue}
   */
  record Answer(@Nullable LiveRoute route, Reply reply, boolean counted) implements Admission {}

  /** It gets an error, and the route's log gets the cause. It is no demand. */
  record Refuse(LiveRoute route, Reply reply, String cause) implements Admission {}

  /** It is forwarded if a replica is free at once, and else gets the page. It never counts. */
  record Offer(LiveRoute route, Page otherwise) implements Admission {}

  /**
   * It counts, wakes the app and waits for it if need be.
   *
   * @param bypass whether its token took it through maintenance
   */
  record Serve(LiveRoute route, String path, boolean bypass) implements Admission {}
}
