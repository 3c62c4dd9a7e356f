package dev.rouse.local;

import dev.rouse.text.Printable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;

/** Holds a changed file back until its writer has closed it. Not thread-safe. */
final class UnfinishedFiles {
  private static final Logger LOG = Logger.getLogger(UnfinishedFiles.class.getName());

  /** A process may have inherited the file, and never close it. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Map<Path, Long> openSinceNanos = new HashMap<>();

  /** Those of the changed files that are not to be read yet. */
  Set<Path> among(Collection<Path> changed, long nowNanos) {
    Set<Path> unfinished = new HashSet<>();
    for (Path file : OpenFiles.beingWritten(changed)) {
      Long since = openSinceNanos.putIfAbsent(file, nowNanos);
      if (since == null) {
        LOG.info(
            Printable.of(file.toString()) + " is open for writing; waiting until it is closed");
      }
      if (since == null || nowNanos - since < PATIENCE.toNanos()) {
        unfinished.add(file);
      }
    }
    return unfinished;
  }

  /** Ends the wait for a file that has been read or deleted. */
  void forget(Path file) {
    openSinceNanos.remove(file);
  }
}
