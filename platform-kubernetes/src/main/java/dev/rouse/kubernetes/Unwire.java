package dev.rouse.kubernetes;

import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Events;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Installation;
import dev.rouse.kubernetes.trigger.Triggers;
import dev.rouse.kubernetes.wiring.Unwiring;
import dev.rouse.kubernetes.wiring.Wiring;
import dev.rouse.settings.InvalidSettingException;
import dev.rouse.settings.Settings;
import dev.rouse.settings.WiringSettings;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.time.Clock;
import java.util.List;

/**
 * {@code rouse unwire}: leaves every object as its owner wrote it. The chart runs it to uninstall.
 */
public final class Unwire {
  private Unwire() {}

  /** Exits with 1 if anything is left. */
  public static void main(String[] arguments) throws InterruptedException {
    System.setProperty("java.util.logging.SimpleFormatter.format", "%5$s%n");
    List<String> left;
    try {
      left = run(Settings.of(System.getenv()), Clock.systemUTC());
    } catch (IOException | InvalidSettingException e) {
      left = List.of("the cluster: " + Printable.reason(e));
    }
    left.forEach(what -> System.err.println("Could not unwire " + what));
    if (left.isEmpty()) {
      System.out.println("Nothing is wired to Rouse, and no trigger is converted.");
    }
    System.exit(left.isEmpty() ? 0 : 1);
  }

  private static List<String> run(Settings settings, Clock clock)
      throws IOException, InterruptedException {
    ApiServer api = new ApiServer(settings);
    Informers informers = new Informers(api, settings);
    Installation installation = new Installation(api, informers, settings);
    boolean wasInstalled = installation.delete();
    if (settings.get(WiringSettings.AUTOWIRING)) {
      Events events = new Events(api, clock, settings);
      Wiring wiring = new Wiring(api, informers, events, installation, settings, clock);
      List<String> left = Unwiring.run(wiring, wasInstalled);
      if (!left.isEmpty()) {
        // What still leads to the proxies needs its trigger.
        return left;
      }
    }
    return Triggers.restoreAll(api, informers, clock);
  }
}
