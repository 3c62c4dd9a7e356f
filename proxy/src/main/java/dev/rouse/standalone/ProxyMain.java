package dev.rouse.standalone;

import dev.rouse.launch.PortCheck;
import dev.rouse.launch.StateFolder;
import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.lifecycle.StartException;
import dev.rouse.process.BackgroundWarmUp;
import dev.rouse.process.PlainLog;
import dev.rouse.process.StartFailure;
import dev.rouse.process.StopSignals;
import dev.rouse.process.Welcome;
import dev.rouse.settings.InvalidSettingException;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import java.io.Closeable;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The process of {@code rouse proxy}. It runs until a signal has drained it. */
public final class ProxyMain {
  private ProxyMain() {}

  /** Takes the release's folder and, optionally, the folder of manifests. */
  public static void main(String[] arguments) throws InterruptedException {
    Optional<String> manifests = Arrays.stream(arguments).skip(1).findFirst();
    Settings settings;
    Closeable stateLock;
    try {
      settings = StandaloneSettings.read(Path.of(arguments[0]), manifests, environment());
      PortCheck.requireFree(settings, false);
      stateLock = new StateFolder(settings).lock();
    } catch (StartException | InvalidSettingException e) {
      System.err.println("Rouse cannot start. " + e.getMessage());
      System.exit(1);
      return;
    }
    try {
      start(settings);
    } catch (RuntimeException | LinkageError e) {
      StartFailure.exit(e);
    }
    try {
      Thread.sleep(Long.MAX_VALUE);
    } finally {
      // The garbage collector would close the lock's file.
      Reference.reachabilityFence(stateLock);
    }
  }

  /** Returns when the ports are open, which may be before the proxy is ready. */
  static Lifecycle start(Settings settings) {
    List<String> curves = settings.get(TlsSettings.CURVE_PREFERENCES);
    if (!curves.isEmpty()) {
      // The JDK reads this once, so it must be set before the warm-up loads its TLS classes.
      System.getProperties().putIfAbsent("jdk.tls.namedGroups", String.join(",", curves));
    }
    PlainLog log = PlainLog.install();
    log.includeLibraries();
    log.configure(settings);
    BackgroundWarmUp warmUp = new BackgroundWarmUp();
    warmUp.beginAtEdge(() -> settings);
    ProxyWiring wiring = ProxyWiring.of(settings, warmUp);
    StopSignals.install(wiring.lifecycle());
    wiring.lifecycle().start();
    new Welcome(wiring.lifecycle(), wiring.routes(), settings, false).printWhenReady();
    return wiring.lifecycle();
  }

  /** As in MicroProfile Config, a system property wins over a variable of the same name. */
  private static Map<String, String> environment() {
    Map<String, String> values = new HashMap<>(System.getenv());
    System.getProperties().forEach((name, value) -> values.put(name.toString(), value.toString()));
    return values;
  }
}
