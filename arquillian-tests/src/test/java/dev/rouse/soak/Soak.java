package dev.rouse.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.Project;
import dev.rouse.soak.Ledger.Outcome;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;

/** Runs a phase to warm up and a longer one to measure, and compares the servers after each. */
public final class Soak {
  private static final int CYCLES = Integer.getInteger("soak.cycles", 200);
  private static final Duration LENGTH = Duration.ofSeconds(Long.getLong("soak.seconds", 120));

  /**
   * Apps close an idle connection after 30 to 40 s, so a socket that outlasts this is not pooled.
   */
  private static final Duration REST = Duration.ofSeconds(45);

  private final Site site;
  private final Apps apps;
  private final Ledger ledger = new Ledger();
  private final long seed = Long.getLong("soak.seed", System.nanoTime());

  public Soak(Site site) {
    this.site = site;
    apps = new Apps(site);
  }

  /** Prints the figures, and fails unless every request and every resource is accounted for. */
  public void run() throws Exception {
    System.out.println("Soaking with the seed " + seed);
    Random seeds = new Random(seed);
    apps.create();
    awaitRoutes();
    new Phase(site, apps, ledger, seeds).run(LENGTH.dividedBy(2), 0);
    wakeEverySleeperAtEveryDoor();
    Map<Site.Server, Levels> before = settle();
    Phase phase = new Phase(site, apps, ledger, seeds);
    phase.run(LENGTH, CYCLES);
    Map<Site.Server, Levels> after = settle();
    after.keySet().retainAll(before.keySet());
    List<String> repeated = Ledger.repeatedIn(site.receipts());

    Figures.printRequests(ledger, repeated.size(), phase);
    Figures.printLevels(before, after);
    ledger.losses().stream().limit(50).forEach(System.out::println);
    assertThat(ledger.total(Outcome.LOST)).as("requests lost").isZero();
    assertThat(repeated).as("POSTs that an app saw twice").isEmpty();
    assertThat(phase.cycles()).as("sleep and wake cycles").isGreaterThanOrEqualTo(CYCLES);
    assertThat(after.keySet())
        .isNotEmpty()
        .allSatisfy(
            server -> assertThat(after.get(server).leaksSince(before.get(server))).isEmpty());
  }

  /**
   * A route gains series at a proxy with its first cold start, GET and POST there. A sleeper gets
   * too few requests to leave that to chance.
   */
  private void wakeEverySleeperAtEveryDoor() throws IOException {
    Random random = new Random(seed);
    for (Entrance door : site.doors()) {
      awaitEveryServer("the sleepers to be asleep", Admin::seesEverySleeperAsleep);
      try (Client client = new Client(door, ledger, random)) {
        for (String sleeper : Apps.SLEEPERS) {
          client.fetch(Shot.of(sleeper, 0, random));
          client.fetch(Shot.of(sleeper, 1, random));
        }
      }
    }
  }

  private void awaitRoutes() {
    for (Entrance door : site.doors()) {
      Project.eventually()
          .ignoreExceptions()
          .until(() -> serves(door, Apps.STEADY) && serves(door, Apps.VICTIM));
    }
  }

  private static boolean serves(Entrance door, String app) throws IOException {
    try (Wire wire = new Wire(door)) {
      wire.send(Shot.of(app, 0, new Random(0)), 0);
      return wire.read().status() == 200;
    }
  }

  private Map<Site.Server, Levels> settle() throws IOException, InterruptedException {
    apps.removePassing();
    awaitEveryServer("nothing to be in flight", Admin::hasNothingInFlight);
    Thread.sleep(REST.toMillis());
    Map<Site.Server, Levels> levels = new LinkedHashMap<>();
    for (Site.Server server : site.servers()) {
      levels.put(server, Levels.of(server));
    }
    return levels;
  }

  private void awaitEveryServer(String what, Predicate<Admin> condition) {
    for (Site.Server server : site.servers()) {
      Project.eventually()
          .pollInterval(Duration.ofMillis(500))
          .alias(
              "%s at %s; lost so far: %s"
                  .formatted(what, server.name(), ledger.losses().stream().limit(10).toList()))
          .until(() -> condition.test(new Admin(server)));
    }
  }
}
