package dev.rouse.server;

import dev.rouse.lifecycle.Part;
import dev.rouse.settings.Role;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Setting;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Liberty opens its ports only after the application has started; until then Rouse is unready. */
@Singleton
final class LibertyPorts implements Part {
  private static final int DIAL_MILLIS = 100;

  private final Set<InetSocketAddress> closed = ConcurrentHashMap.newKeySet();
  private final Settings settings;

  @Inject
  LibertyPorts(Settings settings) {
    this.settings = settings;
  }

  @Override
  public Stage stage() {
    return Stage.DOORS;
  }

  @Override
  public boolean enabled(Settings settings) {
    return ServerLife.STANDALONE;
  }

  @Override
  public void start() {
    if (settings.hasRole(Role.PROXY)) {
      closed.add(address(ServerSettings.SERVLET_PORT));
    }
    if (settings.hasRole(Role.CONSOLE)) {
      closed.add(address(ServerSettings.CONSOLE_PORT));
    }
  }

  @Override
  public Optional<String> notReady() {
    closed.removeIf(LibertyPorts::accepts);
    return closed.stream().findAny().map(port -> "port " + port.getPort() + " is not open yet");
  }

  /** Where this process reaches that port of its own. */
  InetSocketAddress address(Setting<Integer> port) {
    InetSocketAddress bound =
        new InetSocketAddress(settings.get(ServerSettings.BIND_ADDRESS), settings.get(port));
    return bound.getAddress().isAnyLocalAddress()
        ? new InetSocketAddress(InetAddress.getLoopbackAddress(), bound.getPort())
        : bound;
  }

  private static boolean accepts(InetSocketAddress port) {
    try (Socket socket = new Socket()) {
      socket.connect(port, DIAL_MILLIS);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void stop() {}
}
