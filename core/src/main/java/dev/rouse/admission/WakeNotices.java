package dev.rouse.admission;

import dev.rouse.admission.WakeListener.Wake;
import dev.rouse.route.ObjectKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** What one route's {@link WakeListener}s have yet to hear, oldest first. Immutable. */
final class WakeNotices {
  static final WakeNotices NONE = new WakeNotices(List.of());

  /** Two for each cold start. If the listeners fall further behind, the oldest are dropped. */
  static final int MAX_NOTICES = 16;

  private static final Logger LOG = Logger.getLogger(WakeNotices.class.getName());

  /** The duration is null while the wake is still wanted. */
  private record Notice(Wake wake, @Nullable Duration took) {}

  private final List<Notice> notices;

  private WakeNotices(List<Notice> notices) {
    this.notices = notices;
  }

  boolean isEmpty() {
    return notices.isEmpty();
  }

  /** These and one more, unless it only repeats the last. */
  WakeNotices wanted(Wake wake) {
    Notice notice = new Notice(wake, null);
    return !isEmpty() && notices.get(notices.size() - 1).equals(notice) ? this : with(notice);
  }

  WakeNotices woke(Wake wake, Duration took) {
    return with(new Notice(wake, took));
  }

  /** A listener that fails does not keep the news from the others. */
  void tell(ObjectKey route, List<WakeListener> listeners) {
    for (Notice notice : notices) {
      for (WakeListener listener : listeners) {
        try {
          if (notice.took() == null) {
            listener.wanted(route, notice.wake());
          } else {
            listener.woke(route, notice.wake(), notice.took());
          }
        } catch (RuntimeException e) {
          LOG.log(Level.SEVERE, route + ": a cold start could not be reported", e);
        }
      }
    }
  }

  private WakeNotices with(Notice notice) {
    // A whole cold start goes at a time, so that no end is told without its beginning.
    int from = notices.size() < MAX_NOTICES ? 0 : 1;
    if (from == 1 && notices.get(1).took() != null) {
      from = 2;
    }
    List<Notice> more = new ArrayList<>(notices.subList(from, notices.size()));
    more.add(notice);
    return new WakeNotices(more);
  }
}
