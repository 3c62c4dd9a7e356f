package dev.rouse.listener;

import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import java.time.Duration;

/**
 * What a client may cost before it has sent a request.
 *
 * @param hardHeaderBytes where parsing stops; above the stated limit, so that most get its 431
 */
record Limits(Duration headerTimeout, Duration idleTimeout, int hardHeaderBytes) {
  static Limits of(Settings settings) {
    return new Limits(
        settings.get(ProxySettings.HEADER_TIMEOUT),
        settings.get(ProxySettings.IDLE_TIMEOUT),
        2 * settings.get(ProxySettings.MAX_HEADER_BYTES));
  }
}
