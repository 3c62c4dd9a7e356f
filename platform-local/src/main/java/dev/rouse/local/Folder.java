package dev.rouse.local;

import static java.util.Objects.requireNonNull;

import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.manifest.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The manifests under a folder, as they change. It looks rather than listens, since change events
 * do not come through links, network mounts or a container's shared folders. Not thread-safe.
 */
final class Folder {

  /** A change takes two looks, or three. */
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(150);

  /** The most that still lets a change take effect within a second. */
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(500);

  /** Several times what a look costs. */
  private static final Duration PAUSE_PER_FILE = Duration.ofNanos(50_000);

  /** How long a writer that is not seen to have the file open may stop between two objects. */
  private static final Duration WRITERS_REST = Duration.ofSeconds(3);

  private final Path root;
  private final Set<Path> excluded;
  private final ManifestParser parser;
  private final SortedMap<Path, LoadedFile> files = new TreeMap<>();
  private final Map<Path, Listing.Stamp> loadedAt = new HashMap<>();

  /** A change of permissions does not show in a file's stamp. */
  private final Set<Path> denied = new HashSet<>();

  /** When each file that may still be being written is taken to be complete. */
  private final Map<Path, Long> completeAtNanos = new HashMap<>();

  private final UnfinishedFiles unfinished = new UnfinishedFiles();
  private final Merger merger = new Merger();
  private Listing last;
  private boolean waited;
  private boolean quiet;

  /** Reads every file now. */
  Folder(Path root, Set<Path> excluded, ManifestParser parser) {
    this.root = root;
    this.excluded = excluded;
    this.parser = parser;
    last = Listing.of(root, excluded);
    last.files().keySet().forEach(file -> load(file, 0));
  }

  /**
   * Reads the files that have changed and then stood still since the look before this one, and
   * tells whether there is news. A file that an editor deletes and writes anew is thus never
   * missed.
   */
  boolean look(long nowNanos) {
    Listing before = last;
    last = Listing.of(root, excluded);
    quiet = last.files().equals(loadedAt) && denied.isEmpty() && completeAtNanos.isEmpty();
    return (!quiet && loadSettled(before, nowNanos))
        || !last.unreadable().equals(before.unreadable());
  }

  /** The time until the next look. A large folder gets fewer, until something in it changes. */
  Duration pause() {
    Duration share = PAUSE_PER_FILE.multipliedBy(quiet ? files.size() : 0);
    return Collections.max(List.of(SHORTEST_PAUSE, Collections.min(List.of(share, LONGEST_PAUSE))));
  }

  ManifestFile contents() {
    List<Problem> unreadable =
        last.unreadable().entrySet().stream()
            .map(entry -> Problem.inFile(name(entry.getKey()), 0, entry.getValue()))
            .toList();
    return merger.merge(files.values(), unreadable);
  }

  private boolean loadSettled(Listing before, long nowNanos) {
    Map<Boolean, List<Path>> bySettled =
        Stream.concat(last.files().keySet().stream(), files.keySet().stream())
            .distinct()
            .filter(file -> isStale(file, nowNanos))
            .collect(
                Collectors.partitioningBy(
                    file -> Objects.equals(last.files().get(file), before.files().get(file))));
    List<Path> settled = new ArrayList<>(requireNonNull(bySettled.get(true)));
    // Only a file with objects has any to lose, which spares an app's own data the search.
    settled.removeAll(
        unfinished.among(settled.stream().filter(this::hasObjects).toList(), nowNanos));
    // Waiting one look for the others makes one change of files that were saved together.
    waited = !waited && !settled.isEmpty() && !requireNonNull(bySettled.get(false)).isEmpty();
    if (!waited) {
      settled.forEach(file -> load(file, nowNanos));
    }
    return !waited && !settled.isEmpty();
  }

  private boolean hasObjects(Path file) {
    return !files.getOrDefault(file, LoadedFile.NEW).objects().isEmpty();
  }

  private boolean isStale(Path file, long nowNanos) {
    Listing.Stamp stamp = last.files().get(file);
    if (stamp == null) {
      return !last.hides(file);
    }
    Long completeAt = completeAtNanos.get(file);
    return !stamp.equals(loadedAt.get(file))
        || (denied.contains(file) && Files.isReadable(file))
        || (completeAt != null && nowNanos - completeAt >= 0);
  }

  private void load(Path file, long nowNanos) {
    Listing.Stamp stamp = last.files().get(file);
    denied.remove(file);
    unfinished.forget(file);
    completeAtNanos.remove(file);
    if (stamp == null) {
      files.remove(file);
      loadedAt.remove(file);
      parser.forget(name(file));
      return;
    }
    if (!Files.isReadable(file)) {
      denied.add(file);
    }
    Listing.Stamp earlier = loadedAt.put(file, stamp);
    LoadedFile before = files.getOrDefault(file, LoadedFile.NEW);
    LoadedFile next = before.reload(file, name(file), parser);
    // A file that was renamed into place is whole, and so the console's deletions never wait.
    boolean writtenInPlace =
        earlier != null && !earlier.equals(stamp) && earlier.identity().equals(stamp.identity());
    if (writtenInPlace && next.endsBefore(before)) {
      completeAtNanos.put(file, nowNanos + WRITERS_REST.toNanos());
      next = before.adding(next.parsed());
    }
    files.put(file, next);
  }

  private String name(Path path) {
    return path.equals(root) ? "." : root.relativize(path).toString();
  }
}
