package dev.rouse.kubernetes.trigger;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Metadata;
import dev.rouse.kubernetes.client.RefusedException;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The converted triggers of a cluster, for {@code rouse unwire}. */
public final class Triggers {
  private static final Duration STEP = Duration.ofMillis(250);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Triggers() {}

  /** Gives each its type back, and returns those for which that failed. */
  public static List<String> restoreAll(ApiServer api, Informers informers, Clock clock)
      throws IOException, InterruptedException {
    Informer scaledObjects = informers.shared(Resource.SCALED_OBJECT);
    Instant deadline = clock.instant().plus(PATIENCE);
    List<String> left = List.of("the ScaledObjects, as they could not be listed");
    while (!left.isEmpty() && clock.instant().isBefore(deadline)) {
      Thread.sleep(STEP.toMillis());
      if (scaledObjects.isLoaded()) {
        left = restore(api, scaledObjects.all().values());
      }
    }
    return left;
  }

  /** Returns those that were converted: only the next look shows that a write has held. */
  private static List<String> restore(ApiServer api, Collection<ObjectNode> objects)
      throws IOException {
    List<String> converted = new ArrayList<>();
    for (ObjectNode object : objects) {
      ArrayNode patch = Conversion.restore(object);
      if (!patch.isEmpty()) {
        String name = "ScaledObject " + Metadata.key(object);
        try {
          api.patch(
              Resource.SCALED_OBJECT, Metadata.key(object), Conversion.guarded(patch, object));
          converted.add(name);
        } catch (RefusedException e) {
          converted.add(name + " (" + Printable.reason(e) + ")");
        }
      }
    }
    return converted;
  }
}
