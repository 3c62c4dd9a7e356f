package dev.rouse.process;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.route.Rule;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Setting;
import dev.rouse.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import java.util.regex.Pattern;

/** Says where Rouse listens and what to try, once it is ready. */
public final class Welcome {
  private static final Logger LOG = Logger.getLogger(Welcome.class.getName());

  /** What may go into a command line unquoted. */
  private static final Pattern PLAIN = Pattern.compile("[\\w./-]*");

  private final Lifecycle lifecycle;
  private final LiveRoutes routes;
  private final Settings settings;
  private final boolean ownLiberty;

  /** Only Rouse's own Liberty has a servlet and a console on ports that we know. */
  public Welcome(Lifecycle lifecycle, LiveRoutes routes, Settings settings, boolean ownLiberty) {
    this.lifecycle = lifecycle;
    this.routes = routes;
    this.settings = settings;
    this.ownLiberty = ownLiberty;
  }

  public void printWhenReady() {
    if (lifecycle.notReady().isEmpty()) {
      LOG.info(text());
    } else if (!lifecycle.isShuttingDown()) {
      CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS, Runnable::run)
          .execute(this::printWhenReady);
    }
  }

  private String text() {
    int count = routes.all().size();
    List<String> lines = new ArrayList<>();
    lines.add("Rouse is ready, with " + count + (count == 1 ? " route." : " routes."));
    boolean edge = settings.get(ProxySettings.EDGE_ENABLED);
    String traffic = url(edge ? ServerSettings.PROXY_PORT : ServerSettings.SERVLET_PORT);
    boolean takesTraffic = settings.hasRole(Role.PROXY) && (edge || ownLiberty);
    if (takesTraffic) {
      String servlet =
          edge && ownLiberty ? " (servlet: " + url(ServerSettings.SERVLET_PORT) + ")" : "";
      lines.add("  Traffic  " + traffic + servlet);
    }
    if (settings.hasRole(Role.CONSOLE) && ownLiberty) {
      lines.add("  Console  " + url(ServerSettings.CONSOLE_PORT));
    }
    lines.add("  Metrics  " + url(ServerSettings.ADMIN_PORT) + "/metrics");
    if (takesTraffic && ServerSettings.isLocal(settings)) {
      routes.all().stream()
          .flatMap(route -> route.route().rules().stream())
          .flatMap(rule -> curl(rule, traffic).stream())
          .findFirst()
          .ifPresent(curl -> lines.add("  Try      " + curl));
    }
    return String.join("\n", lines);
  }

  private static Optional<String> curl(Rule rule, String traffic) {
    String host = rule.hosts().stream().findFirst().orElse("").replaceFirst("^\\*\\.", "any.");
    host = host.equals("*") || traffic.contains("//" + host + ":") ? "" : host;
    String path = rule.pathPrefixes().stream().findFirst().orElse("").replaceFirst("^/*", "/");
    if (!rule.headers().isEmpty() || !PLAIN.matcher(host + path).matches()) {
      return Optional.empty();
    }
    return Optional.of(
        "curl " + (host.isEmpty() ? "" : "-H 'Host: " + host + "' ") + traffic + path);
  }

  private String url(Setting<Integer> port) {
    String address = settings.get(ServerSettings.BIND_ADDRESS);
    String host =
        switch (address) {
          case "0.0.0.0", "::" -> "localhost";
          default -> address.contains(":") ? "[" + address + "]" : address;
        };
    return "http://" + host + ":" + settings.get(port);
  }
}
