package dev.rouse.local;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the files that a process has open for writing, as far as {@code /proc} shows: on Linux, for
 * the same user and container. Elsewhere it finds none.
 */
final class OpenFiles {
  private static final Path PROCESSES = Path.of("/proc");

  /** A machine may have millions of open files, and a change is due within a second. */
  private static final Duration LONGEST_SEARCH = Duration.ofMillis(200);

  /** The names that were asked about, by where their links lead. */
  private final Map<Path, Path> byTarget = new HashMap<>();

  private final Set<Path> found = new HashSet<>();
  private final long begunNanos = System.nanoTime();

  private OpenFiles() {}

  static Set<Path> beingWritten(Collection<Path> files) {
    OpenFiles search = new OpenFiles();
    files.forEach(search::lookFor);
    if (!search.isOver()) {
      otherProcesses().takeWhile(process -> !search.isOver()).forEach(search::lookAt);
    }
    return search.found;
  }

  /** The highest ids first, since a writer is usually young. Rouse itself saves by renaming. */
  private static Stream<Path> otherProcesses() {
    return Stream.ofNullable(PROCESSES.toFile().list())
        .flatMap(Arrays::stream)
        .filter(name -> name.chars().allMatch(Character::isDigit))
        .map(Long::valueOf)
        .filter(id -> id != ProcessHandle.current().pid())
        .sorted(Comparator.reverseOrder())
        .map(id -> PROCESSES.resolve(id.toString()));
  }

  private void lookFor(Path file) {
    try {
      byTarget.put(file.toRealPath(), file);
    } catch (IOException gone) {
      // Reading it will say so.
    }
  }

  private void lookAt(Path process) {
    try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(process.resolve("fd"))) {
      for (Iterator<Path> each = descriptors.iterator(); each.hasNext() && !isOver(); ) {
        writtenThrough(each.next()).ifPresent(found::add);
      }
    } catch (IOException | DirectoryIteratorException endedOrSomeoneElses) {
      // It shows nothing.
    }
  }

  /** A descriptor is a link to its file, and the link's own mode says how that was opened. */
  private Optional<Path> writtenThrough(Path descriptor) {
    try {
      Path file = byTarget.get(Files.readSymbolicLink(descriptor));
      return file != null
              && Files.getPosixFilePermissions(descriptor, NOFOLLOW_LINKS)
                  .contains(PosixFilePermission.OWNER_WRITE)
          ? Optional.of(file)
          : Optional.empty();
    } catch (IOException closed) {
      return Optional.empty();
    }
  }

  private boolean isOver() {
    return found.size() == byTarget.size()
        || System.nanoTime() - begunNanos > LONGEST_SEARCH.toNanos();
  }
}
