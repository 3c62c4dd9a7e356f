package dev.rouse.soak;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/** A stretch of traffic, sleep cycles and faults. Every thread stops by itself. */
final class Phase {
  private static final int CLIENTS = 16;
  private static final Duration THINKING = Duration.ofMillis(10);

  /**
   * An app sleeps 1 to 2 s after its last request, so these pauses fall before, in and after that.
   */
  private static final int SHORTEST_PAUSE_MILLIS = 800;

  private static final int LONGEST_PAUSE_MILLIS = 3000;

  private final Site site;
  private final Apps apps;
  private final Ledger ledger;
  private final Random seeds;
  private final AtomicInteger cycles = new AtomicInteger();
  private final Map<String, Integer> injected = new ConcurrentSkipListMap<>();
  private final CountDownLatch over = new CountDownLatch(1);

  Phase(Site site, Apps apps, Ledger ledger, Random seeds) {
    this.site = site;
    this.apps = apps;
    this.ledger = ledger;
    this.seeds = seeds;
  }

  /** Runs for that long, and for up to five minutes more if the cycles need it. */
  void run(Duration length, int wantedCycles)
      throws InterruptedException, ExecutionException, TimeoutException {
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> running = new ArrayList<>();
    for (int n = 0; n < CLIENTS; n++) {
      Entrance door = site.doors().get(n % site.doors().size());
      running.add(start(threads, random -> traffic(door, random)));
    }
    site.conversations()
        .forEach(kind -> running.add(start(threads, random -> converse(kind, random))));
    Apps.SLEEPERS.forEach(app -> running.add(start(threads, random -> cycle(app, random))));
    faults().forEach(fault -> running.add(start(threads, random -> inject(fault, length, random))));
    Thread.sleep(length.toMillis());
    for (int seconds = 0; seconds < 300 && cycles.get() < wantedCycles; seconds++) {
      Thread.sleep(1000);
    }
    over.countDown();
    threads.shutdown();
    for (Future<?> task : running) {
      task.get(5, TimeUnit.MINUTES);
    }
  }

  int cycles() {
    return cycles.get();
  }

  Map<String, Integer> injected() {
    return injected;
  }

  private List<Site.Fault> faults() {
    List<Site.Fault> faults = new ArrayList<>(site.faults());
    faults.add(new Site.Fault("manifests rewritten", Duration.ofSeconds(2), apps::rewrite));
    faults.add(new Site.Fault("replica killed", Duration.ofSeconds(5), this::killReplica));
    return faults;
  }

  private void killReplica() throws Exception {
    try (Client client = new Client(site.doors().get(0), ledger, new Random(0))) {
      Optional<String> replica = client.fetch(Shot.of(Apps.VICTIM, 0, new Random(0)));
      if (replica.isPresent()) {
        ledger.during(() -> site.kill(replica.get()));
      }
    }
  }

  private void traffic(Entrance door, Random random) throws Exception {
    try (Client client = new Client(door, ledger, random)) {
      while (pause(THINKING.toMillis())) {
        client.sendAny(apps.passing());
      }
    }
  }

  private void converse(Conversation kind, Random random) throws InterruptedException {
    while (pause(10 * THINKING.toMillis())) {
      Instant begun = Instant.now();
      try {
        ledger.count(kind.hold(random));
      } catch (Exception | AssertionError e) {
        ledger.lost(kind.getClass().getSimpleName(), kind.door(), begun, e.toString());
      }
    }
  }

  /** A sleeper has one replica and is never killed, so a new name means it has been to zero. */
  private void cycle(String app, Random random) throws Exception {
    Optional<String> last = Optional.empty();
    while (pause(random.nextInt(SHORTEST_PAUSE_MILLIS, LONGEST_PAUSE_MILLIS))) {
      Entrance door = site.doors().get(random.nextInt(site.doors().size()));
      try (Client client = new Client(door, ledger, random)) {
        Optional<String> replica = client.fetch(Shot.of(app, random.nextInt(2) * 4096, random));
        if (last.isPresent() && replica.isPresent() && !replica.equals(last)) {
          cycles.incrementAndGet();
        }
        last = replica;
      }
    }
  }

  private void inject(Site.Fault fault, Duration length, Random random) throws Exception {
    long wait =
        (long)
            (Math.min(fault.period().toMillis(), length.toMillis()) * random.nextDouble(0.1, 0.5));
    while (pause(wait)) {
      fault.action().run();
      injected.merge(fault.name(), 1, Integer::sum);
      wait = fault.period().toMillis();
    }
  }

  /** Returns false once the phase is over. */
  private boolean pause(long millis) throws InterruptedException {
    return !over.await(millis, TimeUnit.MILLISECONDS);
  }

  private Future<?> start(ExecutorService threads, Task task) {
    Random random = new Random(seeds.nextLong());
    return threads.submit(
        () -> {
          task.run(random);
          return null;
        });
  }

  private interface Task {
    void run(Random random) throws Exception;
  }
}
