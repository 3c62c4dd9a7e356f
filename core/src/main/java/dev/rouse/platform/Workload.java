package dev.rouse.platform;

import dev.rouse.route.ObjectKey;

/** Something with replicas, as a {@code scaleTargetRef} names it. */
public record Workload(ObjectKey key, String apiVersion, String kind) {

  @Override
  public String toString() {
    return kind + " " + key;
  }
}
