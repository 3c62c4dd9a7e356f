package dev.rouse.autoscaling;

import dev.rouse.admission.WakeListener.Wake;
import dev.rouse.route.ObjectKey;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An entry of a route's timeline. */
public sealed interface Event {
  Instant at();

  /**
   * A sleeping route was needed.
   *
   * @param wake its method is {@code WAKE} if a user asked, who is then the user agent
   * @param via the route that got the request, if this one only wakes with it
   * @param took absent until a replica is ready
   */
  record ColdStart(Instant at, Wake wake, @Nullable ObjectKey via, @Nullable Duration took)
      implements Event {}

  /**
   * The workload's size changed.
   *
   * @param reason with its arithmetic
   */
  record Decision(Instant at, int from, int to, String reason) implements Event {}
}
