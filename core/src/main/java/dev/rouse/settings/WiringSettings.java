package dev.rouse.settings;

import static dev.rouse.settings.Format.COUNT;
import static dev.rouse.settings.Format.FLAG;
import static dev.rouse.settings.Format.PERIOD;
import static dev.rouse.settings.Format.PORT;
import static dev.rouse.settings.Format.POSITIVE_COUNT;

import java.time.Duration;
import java.util.Optional;

/** Settings of the trigger's webhook, of autowiring and of the {@code kedify-proxy} fleets. */
public final class WiringSettings {
  public static final Setting<Optional<Integer>> WEBHOOK_PORT =
      Setting.optional("ROUSE_WEBHOOK_PORT", PORT);
  public static final Setting<Boolean> AUTOWIRING = Setting.of("ROUSE_AUTOWIRING", FLAG, "true");
  public static final Setting<Integer> DEBOUNCE_SECONDS =
      Setting.of("HTTP_HEALTHCHECK_DEBOUNCER_SECONDS", COUNT, "5");
  public static final Setting<Duration> SERVICE_SYNC_PERIOD =
      Setting.of("KEDIFY_AUTOWIRE_SERVICE_SYNC_PERIOD", PERIOD, "500ms");
  public static final Setting<Boolean> CLUSTER_WIDE =
      Setting.of("KEDIFY_PROXY_CLUSTER_WIDE", FLAG, "true");
  public static final Setting<Integer> PROXY_REPLICAS =
      Setting.of("KEDIFY_PROXY_DEFAULT_REPLICA_COUNT", POSITIVE_COUNT, "1");

  private WiringSettings() {}
}
