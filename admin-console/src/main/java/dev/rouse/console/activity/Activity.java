package dev.rouse.console.activity;

import dev.rouse.console.security.User;
import dev.rouse.manifest.Manifest;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The last thousand changes, which also go to the log, and the last thousand notices of any type.
 */
@Singleton
public final class Activity {
  private static final Logger LOG = Logger.getLogger(Activity.class.getName());
  private static final int KEPT = 1000;

  private final Clock clock;

  // Apart, so that busy routes cannot push out who changed what. Guarded by this object's lock.
  private final Deque<Notice> changes = new ArrayDeque<>();
  private final Deque<Notice> notices = new ArrayDeque<>();
  private long lastId;

  @Inject
  Activity(Clock clock) {
    this.clock = clock;
  }

  /** Records an action, such as "switched maintenance on". */
  public synchronized void changed(User user, Manifest.Id id, String action) {
    LOG.info("%s: %s %s".formatted(id, Printable.of(user.name()), Printable.of(action)));
    keep(changes, add("change", id, user.name(), action));
  }

  public synchronized void stateChanged(Manifest.Id id, String state) {
    add("state", id, null, state);
  }

  /** The changes that the user may see, the newest first. */
  public List<Notice> changes(User user) {
    List<Notice> all;
    synchronized (this) {
      all = new ArrayList<>(changes);
    }
    Collections.reverse(all);
    return visible(all, user);
  }

  public synchronized long lastId() {
    return lastId;
  }

  /** The notices after one id and up to another that the user may see, the oldest first. */
  public List<Notice> between(long after, long upTo, User user) {
    List<Notice> all;
    synchronized (this) {
      all = notices.stream().filter(notice -> notice.id() > after && notice.id() <= upTo).toList();
    }
    return visible(all, user);
  }

  /** Outside the lock, since a cluster may have to be asked. */
  private static List<Notice> visible(List<Notice> all, User user) {
    return all.stream().filter(notice -> notice.isVisibleTo(user)).toList();
  }

  private Notice add(String type, Manifest.Id id, @Nullable String user, String text) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    Notice notice =
        new Notice(
            ++lastId,
            now,
            type,
            id.kind().toString(),
            id.key().namespace(),
            id.key().name(),
            user,
            text);
    keep(notices, notice);
    return notice;
  }

  private static void keep(Deque<Notice> ring, Notice notice) {
    if (ring.size() == KEPT) {
      ring.removeFirst();
    }
    ring.addLast(notice);
  }
}
