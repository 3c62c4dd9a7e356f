package dev.rouse.kubernetes.store;

import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.store.Grant;
import dev.rouse.store.ManifestStore;
import dev.rouse.store.Storage;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Saving on a cluster, and logging in with a Kubernetes token. */
@Singleton
final class ClusterStorage implements Storage {
  /** How long a revoked token or binding may still show routes. A write is always checked anew. */
  private static final Duration TRUSTED_FOR = Duration.ofSeconds(30);

  private static final int MAX_TOKENS = 1000;

  private final ApiServer api;
  private final Clock clock;

  /** By token, the oldest first. Guarded by its own lock. */
  private final Map<String, Known> known = new LinkedHashMap<>();

  @Inject
  ClusterStorage(ApiServer api, Clock clock) {
    this.api = api;
    this.clock = clock;
  }

  @Override
  public String platform() {
    return "kubernetes";
  }

  @Override
  public ManifestStore store() {
    return new ClusterStore(api);
  }

  @Override
  public Optional<Grant> logIn(String token, Runnable ifUnknown) {
    Known last;
    synchronized (known) {
      last = known.get(token);
    }
    if (last == null) {
      ifUnknown.run();
    } else if (clock.instant().isBefore(last.until())) {
      return Optional.of(last.grant());
    }
    Optional<Grant> grant = TokenGrant.of(api, token);
    synchronized (known) {
      known.remove(token);
      grant.ifPresent(
          fresh -> known.put(token, new Known(fresh, clock.instant().plus(TRUSTED_FOR))));
      if (known.size() > MAX_TOKENS) {
        known.remove(known.keySet().iterator().next());
      }
    }
    return grant;
  }

  private record Known(Grant grant, Instant until) {}
}
