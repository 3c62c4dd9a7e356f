package dev.rouse.soak;

import dev.rouse.harness.Project;
import dev.rouse.harness.Rouse;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a server says of itself on its admin port. */
record Admin(Site.Server server) {
  private static final Pattern COUNTED = Pattern.compile("\"Concurrency\":[^0]");

  /** The value of each series, by its name and labels. */
  Map<String, Double> metrics() {
    return get("/metrics")
        .lines()
        .filter(line -> !line.startsWith("#"))
        .collect(
            Collectors.toMap(
                line -> line.substring(0, line.lastIndexOf(' ')),
                line -> Double.valueOf(line.substring(line.lastIndexOf(' ')))));
  }

  /** Whether the server has seen the end of every request, by both of its own counts. */
  boolean hasNothingInFlight() {
    return isZero("rouse_open_requests") && !COUNTED.matcher(get("/queue")).find();
  }

  boolean seesEverySleeperAsleep() {
    return isZero("rouse_ready_endpoints{route_name=\"" + Apps.SLEEPER);
  }

  private boolean isZero(String prefix) {
    return metrics().entrySet().stream()
        .noneMatch(series -> series.getKey().startsWith(prefix) && series.getValue() != 0);
  }

  private String get(String path) {
    return Rouse.send(
            HttpRequest.newBuilder(server.admin().resolve(path)).timeout(Project.PATIENCE))
        .join()
        .body();
  }
}
