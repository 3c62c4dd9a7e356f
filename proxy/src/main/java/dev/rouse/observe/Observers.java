package dev.rouse.observe;

import dev.rouse.headers.RequestHead;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Whoever wants to hear of each request. */
public final class Observers implements AutoCloseable {
  private final Clock clock;
  private final @Nullable AccessLog log;
  private final @Nullable Tracing tracing;

  public Observers(Settings settings, Clock clock) {
    this.clock = clock;
    // The server takes System.out for its own log file.
    this.log =
        AccessFormat.of(settings)
            .map(format -> new AccessLog(format, new FileOutputStream(FileDescriptor.out)))
            .orElse(null);
    this.tracing = settings.get(ProxySettings.TRACES_ENABLED) ? new Tracing(settings) : null;
  }

  /** Null if nobody listens. */
  public @Nullable Visit begin(RequestHead head) {
    if (log == null && tracing == null) {
      return null;
    }
    return new Visit(head, clock, log, tracing == null ? null : tracing.begin(head));
  }

  /** Writes out what is still waiting. */
  @Override
  public void close() {
    if (log != null) {
      log.close();
    }
    if (tracing != null) {
      tracing.close();
    }
  }
}
