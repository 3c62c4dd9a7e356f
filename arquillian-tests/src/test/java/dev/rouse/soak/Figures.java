package dev.rouse.soak;

import dev.rouse.soak.Ledger.Outcome;
import java.util.Map;

/** Prints the tables of docs/faults.md. */
final class Figures {
  private Figures() {}

  static void printRequests(Ledger ledger, int repeated, Phase measured) {
    System.out.println("\n| In both phases | Count |\n|---|---|");
    for (Outcome outcome : Outcome.values()) {
      System.out.printf("| Requests %s | %,d |%n", outcome.meaning, ledger.total(outcome));
    }
    System.out.printf("| POSTs that an app saw twice | %d |%n", repeated);
    System.out.println("\n| In the measured phase | Count |\n|---|---|");
    System.out.printf("| sleep and wake cycles | %d |%n", measured.cycles());
    measured.injected().forEach((fault, count) -> System.out.printf("| %s | %d |%n", fault, count));
  }

  static void printLevels(Map<Site.Server, Levels> before, Map<Site.Server, Levels> after) {
    System.out.println(
        "\n| Server | Live heap, MiB | Gain, MiB | Threads | Sockets | Series | Peak resident, MiB |");
    System.out.println("|---|---|---|---|---|---|---|");
    after.forEach((server, to) -> printRow(server.name(), before.get(server), to));
  }

  private static void printRow(String server, Levels from, Levels to) {
    System.out.printf(
        "| %s | %.1f to %.1f | %.2f | %d to %d | %d to %d | %d to %d | %d |%n",
        server,
        from.heap().mib(),
        to.heap().mib(),
        to.heap().gainSince(from.heap()).mib(),
        from.threads(),
        to.threads(),
        from.sockets(),
        to.sockets(),
        from.series().size(),
        to.series().size(),
        to.residentMib());
  }
}
