package dev.rouse.catalog;

import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Route;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A route and the object that it comes from.
 *
 * @param source the object's newest version, valid or not
 * @param route the last good version, which is in service; absent if there never was one
 */
public record RouteEntry(
    ObjectKey key, Manifest source, @Nullable Route route, List<Problem> problems) {
  public RouteEntry {
    problems = List.copyOf(problems);
  }

  /** Whether the newest version is the one in service. */
  public boolean isValid() {
    return route != null && problems.stream().noneMatch(Problem::isError);
  }
}
