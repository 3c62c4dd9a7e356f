package dev.rouse.server;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.process.PlainLog;
import dev.rouse.process.StartFailure;
import dev.rouse.process.StopSignals;
import dev.rouse.process.Welcome;
import dev.rouse.settings.Settings;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import org.jspecify.annotations.Nullable;

/** Starts Rouse's parts with the application, and drains and stops them with it. */
public final class ServerLife implements ServletContextListener {
  /** Set by the launcher. On someone else's server, the process and its output are not ours. */
  static final boolean STANDALONE = Boolean.getBoolean("rouse.standalone");

  private @Nullable Lifecycle lifecycle;

  @Override
  public void contextInitialized(ServletContextEvent event) {
    PlainLog log = STANDALONE ? PlainLog.install() : null;
    if (!STANDALONE) {
      NoLogin.before(event.getServletContext());
    }
    try {
      Settings settings = CDI.current().select(Settings.class).get();
      if (log != null) {
        log.configure(settings);
      }
      Lifecycle parts = CDI.current().select(Lifecycle.class).get();
      lifecycle = parts;
      if (STANDALONE) {
        StopSignals.install(parts);
      }
      parts.start();
      LiveRoutes routes = CDI.current().select(LiveRoutes.class).get();
      new Welcome(parts, routes, settings, STANDALONE).printWhenReady();
    } catch (RuntimeException e) {
      if (!STANDALONE) {
        throw e;
      }
      StartFailure.exit(e);
    }
  }

  @Override
  public void contextDestroyed(ServletContextEvent event) {
    if (lifecycle != null) {
      lifecycle.shutDown();
    }
  }
}
