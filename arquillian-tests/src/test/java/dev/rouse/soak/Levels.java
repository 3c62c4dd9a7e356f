package dev.rouse.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a quiet server holds. */
record Levels(Heap heap, long threads, long sockets, Set<String> series, long residentMib) {
  /** Code that runs for the first time loads classes, and the console's charts fill. */
  private static final int SPARE_MIB = 2;

  /** Liberty resizes its pool as it sees fit. */
  private static final int SPARE_THREADS = 10;

  /** The connections of KEDA and of a restarted pod may move to this server. */
  private static final int SPARE_SOCKETS = 5;

  /** Both of its replicas may be down at once, in either phase. */
  private static final String VICTIMS_COLD_START = "rouse_cold_start.*\"" + Apps.VICTIM + "\".*";

  static Levels of(Site.Server server) throws IOException {
    Path process = Path.of("/proc", Long.toString(server.pid()));
    Set<String> series = new Admin(server).metrics().keySet();
    return new Levels(
        Heap.of(server.pid()),
        status(process, "Threads:"),
        sockets(process),
        series,
        status(process, "VmHWM:") / 1024);
  }

  /** Names what is not level. */
  List<String> leaksSince(Levels before) {
    List<String> leaks = new ArrayList<>();
    Heap gain = heap.gainSince(before.heap);
    if (gain.mib() > SPARE_MIB) {
      leaks.add("more bytes of " + gain.largest());
    }
    if (threads > before.threads + SPARE_THREADS) {
      leaks.add((threads - before.threads) + " more threads");
    }
    if (sockets > before.sockets + SPARE_SOCKETS) {
      leaks.add((sockets - before.sockets) + " more sockets, and more bytes of " + gain.largest());
    }
    seriesNotIn(before).forEach(name -> leaks.add("new series " + name));
    before.seriesNotIn(this).forEach(name -> leaks.add("lost series " + name));
    return leaks;
  }

  /** A histogram's buckets come and go with its count, and would only crowd the list. */
  private Stream<String> seriesNotIn(Levels other) {
    return series.stream()
        .filter(name -> !other.series.contains(name))
        .filter(name -> !name.contains("_bucket{") && !name.matches(VICTIMS_COLD_START))
        .sorted();
  }

  private static long status(Path process, String label) throws IOException {
    return Files.readAllLines(process.resolve("status")).stream()
        .filter(line -> line.startsWith(label))
        .map(line -> Long.parseLong(line.split("\\s+")[1]))
        .findFirst()
        .orElseThrow();
  }

  private static long sockets(Path process) throws IOException {
    try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
      return descriptors.filter(Levels::isSocket).count();
    }
  }

  private static boolean isSocket(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString().startsWith("socket:");
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
