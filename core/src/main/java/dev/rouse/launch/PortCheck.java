package dev.rouse.launch;

import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Setting;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.text.Printable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Tries every port before the server does, so that a clash is reported at once, and by name. */
public final class PortCheck {
  private PortCheck() {}

  /** The servlet's port is tried only if there is a container to open it. */
  public static void requireFree(Settings settings, boolean hasServlet) {
    InetAddress address = address(settings.get(ServerSettings.BIND_ADDRESS));
    Map<Integer, String> taken = new HashMap<>();
    wanted(settings, hasServlet)
        .forEach(
            (name, port) -> {
              String other = taken.put(port, name);
              if (other != null) {
                throw new StartException(
                    "%s and %s are both %d. Change one of them.".formatted(other, name, port));
              }
              if (!canListen(address, port)) {
                throw new StartException(
                    "Port %d is in use or not allowed on %s. Free it, or set %s to another."
                        .formatted(port, address.getHostAddress(), name));
              }
            });
  }

  private static Map<String, Integer> wanted(Settings settings, boolean hasServlet) {
    List<Setting<Integer>> ports = new ArrayList<>();
    if (settings.hasRole(Role.PROXY)) {
      if (settings.get(ProxySettings.EDGE_ENABLED)) {
        ports.add(ServerSettings.PROXY_PORT);
        if (settings.get(TlsSettings.ENABLED)) {
          ports.add(ServerSettings.PROXY_TLS_PORT);
        }
      }
      if (hasServlet) {
        ports.add(ServerSettings.SERVLET_PORT);
      }
    }
    ports.add(ServerSettings.ADMIN_PORT);
    if (settings.hasRole(Role.CONTROL)) {
      ports.add(ServerSettings.SCALER_PORT);
    }
    if (settings.hasRole(Role.CONSOLE)) {
      ports.add(ServerSettings.CONSOLE_PORT);
    }
    Map<String, Integer> wanted = new LinkedHashMap<>();
    ports.forEach(port -> wanted.put(port.name(), settings.get(port)));
    ServerSettings.metricsPort(settings)
        .ifPresent(port -> wanted.put(ServerSettings.METRICS_PORT.name(), port));
    return wanted;
  }

  private static InetAddress address(String name) {
    try {
      InetAddress address = InetAddress.getAllByName(name)[0];
      if (canListen(address, 0)) {
        return address;
      }
      throw notOurs(name);
    } catch (UnknownHostException e) {
      throw notOurs(name);
    }
  }

  private static StartException notOurs(String name) {
    return new StartException(
        "ROUSE_BIND_ADDRESS cannot be %s. Use an address of this machine, or 0.0.0.0 for all."
            .formatted(Printable.quoted(name)));
  }

  private static boolean canListen(InetAddress address, int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(address, port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
