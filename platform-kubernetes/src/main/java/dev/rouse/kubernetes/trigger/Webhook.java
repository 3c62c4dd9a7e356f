package dev.rouse.kubernetes.trigger;

import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.kubernetes.client.ApiServer;
import dev.rouse.kubernetes.client.Informer;
import dev.rouse.kubernetes.client.Informers;
import dev.rouse.kubernetes.client.Installation;
import dev.rouse.kubernetes.client.RefusedException;
import dev.rouse.kubernetes.client.Resource;
import dev.rouse.kubernetes.client.Selection;
import dev.rouse.lifecycle.Part;
import dev.rouse.lifecycle.StartException;
import dev.rouse.lifecycle.Threads;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ClusterSettings;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.settings.WiringSettings;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Converts triggers as they are written. Every control replica serves it, leader or not. */
@Singleton
final class Webhook implements Part {
  private static final Logger LOG = Logger.getLogger(Webhook.class.getName());
  private static final Resource CONFIGURATION =
      new Resource(
          "admissionregistration.k8s.io/v1",
          "MutatingWebhookConfiguration",
          "mutatingwebhookconfigurations");
  private static final String CLIENT = "/webhooks/0/clientConfig";
  private static final Duration CHECK_PERIOD = Duration.ofSeconds(10);

  private final ApiServer api;
  private final Informers informers;
  private final Installation installation;
  private final Settings settings;
  private final Clock clock;
  private final ObjectKey key;
  private final ScheduledExecutorService timer = Threads.timer("webhook-certificate");

  // Guarded by this object's lock.
  private @Nullable WebhookServer server;
  private boolean failing;

  @Inject
  Webhook(
      ApiServer api,
      Informers informers,
      Installation installation,
      Settings settings,
      Clock clock) {
    this.api = api;
    this.informers = informers;
    this.installation = installation;
    this.settings = settings;
    this.clock = clock;
    key = new ObjectKey("", "rouse-" + settings.get(ClusterSettings.NAMESPACE) + "-webhook");
  }

  @Override
  public Stage stage() {
    return Stage.SCALING;
  }

  @Override
  public boolean enabled(Settings given) {
    return Repair.isCalledFor(given) && given.get(WiringSettings.WEBHOOK_PORT).isPresent();
  }

  @Override
  public synchronized void start() throws IOException {
    Conversion conversion = new Conversion(settings);
    Reviews reviews =
        new Reviews(
            object ->
                conversion.convert(installation.isPresent() ? object : MissingNode.getInstance()));
    int port = settings.get(WiringSettings.WEBHOOK_PORT).orElseThrow();
    var address = new InetSocketAddress(settings.get(ServerSettings.BIND_ADDRESS), port);
    String host = "rouse-webhook." + settings.get(ClusterSettings.NAMESPACE) + ".svc";
    try {
      server = new WebhookServer(address, host, reviews, clock.instant());
    } catch (BindException e) {
      throw StartException.ofPorts(Map.of(WiringSettings.WEBHOOK_PORT, port), e);
    }
    Informer configurations = informers.open(CONFIGURATION, Selection.named(key));
    Runnable check = () -> configurations.get(key).ifPresent(this::maintain);
    configurations.onChange((same, before, after) -> timer.execute(check));
    var unused = timer.scheduleWithFixedDelay(check, 0, CHECK_PERIOD.toSeconds(), TimeUnit.SECONDS);
  }

  @Override
  public void stop() {
    timer.shutdownNow();
    synchronized (this) {
      if (server != null) {
        server.close();
        server = null;
      }
    }
  }

  private synchronized void maintain(ObjectNode configuration) {
    if (server == null) {
      return;
    }
    try {
      String stored = configuration.at(CLIENT + "/caBundle").asText();
      Optional<String> bundle = server.maintain(stored, clock.instant());
      if (bundle.isPresent()) {
        ObjectNode changed = configuration.deepCopy();
        changed.withObject(CLIENT).put("caBundle", bundle.get());
        api.replace(CONFIGURATION, changed);
      }
      failing = false;
    } catch (IOException | RuntimeException e) {
      // After a conflict with another replica, its change brings the next try.
      if (!failing && !(e instanceof RefusedException refused && refused.isConflict())) {
        LOG.warning("Cannot publish the webhook's certificate: " + Printable.of(e.toString()));
        failing = true;
      }
    }
  }
}
