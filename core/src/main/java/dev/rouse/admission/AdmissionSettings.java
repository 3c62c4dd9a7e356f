package dev.rouse.admission;

import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import java.time.Duration;

/**
 * The settings that apply to every route. A zero timeout is off.
 *
 * @param maxHeldPerRoute unless the route has its own limit
 * @param probePath answers 200 under any host; empty for none
 * @param defaultPages the ConfigMap with the global default pages
 */
record AdmissionSettings(
    Duration readinessTimeout,
    Duration requestTimeout,
    Duration responseHeaderTimeout,
    boolean coldStartHeader,
    int maxHeldPerRoute,
    int maxHeld,
    String probePath,
    ObjectKey defaultPages) {

  static AdmissionSettings of(Settings settings) {

    return new AdmissionSettings(
        settings.get(ProxySettings.READINESS_TIMEOUT),
        settings.get(ProxySettings.REQUEST_TIMEOUT),
        settings.get(ProxySettings.RESPONSE_HEADER_TIMEOUT),
        settings.get(ProxySettings.COLD_START_HEADER),
        limit(settings.get(ProxySettings.MAX_HELD_PER_ROUTE)),
        limit(settings.get(ProxySettings.MAX_HELD)),
        settings.get(ProxySettings.PROBE_PATH).orElse(""),
        settings.get(ProxySettings.DEFAULT_PAGES));
  }

  /** As in the add-on, zero means no limit. */
  private static int limit(int setting) {
    return setting == 0 ? Integer.MAX_VALUE : setting;
  }
}
