package dev.rouse.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What became of every request. */
final class Ledger {
  /** A request written this soon after a kill may have met the dead replica's connection. */
  private static final Duration NOTICE = Duration.ofMillis(100);

  enum Outcome {
    ANSWERED("answered rightly by the app"),
    WEBSOCKET("that were WebSockets, with every byte echoed"),
    GRPC("that were gRPC streams, with every message echoed"),
    REFUSED("answered 404 or 504 by Rouse, as they should be"),
    ABANDONED("abandoned by their client"),
    RESET("reset by the app, and answered 502"),
    KILLED("open on a replica as it was killed"),
    LOST("lost or answered wrongly");

    final String meaning;

    Outcome(String meaning) {
      this.meaning = meaning;
    }
  }

  private record Span(Instant from, Instant to) {}

  private final Map<Outcome, LongAdder> counts = new ConcurrentHashMap<>();
  private final Queue<String> losses = new ConcurrentLinkedQueue<>();

  /** The last one is open while a kill is under way. */
  private final List<Span> kills = new CopyOnWriteArrayList<>();

  void count(Outcome outcome) {
    counts.computeIfAbsent(outcome, first -> new LongAdder()).increment();
  }

  long total(Outcome outcome) {
    return counts.getOrDefault(outcome, new LongAdder()).sum();
  }

  void lost(Object shot, Entrance door, Instant sent, String what) {
    count(Outcome.LOST);
    losses.add(
        "%s, sent to %s at %s: %s after %s"
            .formatted(shot, door, sent, what, Duration.between(sent, Instant.now())));
  }

  List<String> losses() {
    return List.copyOf(losses);
  }

  /** Call from one thread. */
  void during(Site.Action kill) throws Exception {
    Instant from = Instant.now();
    kills.add(new Span(from, Instant.MAX));
    kill.run();
    kills.set(kills.size() - 1, new Span(from, Instant.now().plus(NOTICE)));
  }

  /** Whether a request that ends now was open during a kill. */
  boolean metAKill(Shot shot, Instant sent) {
    return shot.app().equals(Apps.VICTIM)
        && kills.stream().anyMatch(kill -> !sent.isAfter(kill.to()));
  }

  /** The POSTs that reached an app more than once. */
  static List<String> repeatedIn(Path receipts) throws IOException {
    Set<String> seen = new HashSet<>();
    try (Stream<String> ids = Files.lines(receipts)) {
      return ids.filter(id -> id.startsWith("POST") && !seen.add(id)).toList();
    }
  }
}
