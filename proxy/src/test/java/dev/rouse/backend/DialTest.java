package dev.rouse.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.budget.MemoryBudget;
import dev.rouse.endpoints.Address;
import dev.rouse.http2.H2Connection;
import dev.rouse.transport.Connection;
import dev.rouse.transport.Loop;
import dev.rouse.transport.Loops;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class DialTest implements ReplicaConnector.Listener {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  @AutoClose private final Loops loops = new Loops(new MemoryBudget(1 << 30, 1000));
  private final List<Closeable> opened = new ArrayList<>();
  private final CompletableFuture<String> outcome = new CompletableFuture<>();

  @AfterEach
  void close() throws IOException {
    for (Closeable each : opened) {
      each.close();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void triesTheNextAddressBesideASilentOne() throws Exception {
    int port = listen().getLocalPort();
    assertThat(dial(Duration.ZERO, silentPort(), port)).isEqualTo("connected to " + port);
  }

  @Test
  void triesTheNextAddressAfterARefusal() throws Exception {
    int port = listen().getLocalPort();
    assertThat(dial(Duration.ZERO, refusingPort(), port)).isEqualTo("connected to " + port);
  }

  @Test
  void reportsARefusalOfAllAddresses() throws Exception {
    assertThat(dial(Duration.ZERO, refusingPort(), refusingPort())).isEqualTo("Connection refused");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void givesUpOnSilence() throws Exception {
    assertThat(dial(Duration.ofMillis(50), silentPort())).isEqualTo("no connection within 50ms");
  }

  @Override
  public void established(Connection http1) {}

  @Override
  public void established(H2Connection http2) {}

  @Override
  public void changed(H2Connection http2) {}

  @Override
  public void refused(String cause) {
    outcome.complete(cause);
  }

  @Override
  public void timedOut(String cause) {
    outcome.complete(cause);
  }

  @Override
  public void handshakeFailed(String cause) {
    outcome.complete(cause);
  }

  private String dial(Duration timeout, int... ports) throws Exception {
    Loop loop = loops.pick(0);
    List<Address> addresses =
        IntStream.of(ports).mapToObj(port -> new Address(LOOPBACK.getHostAddress(), port)).toList();
    Dial dial =
        new Dial(
            loop,
            timeout,
            socket -> outcome.complete("connected to " + socket.remoteAddress().getPort()),
            this);
    loop.execute(() -> dial.start(new Resolver(), addresses, null));
    return outcome.get(90, TimeUnit.SECONDS);
  }

  private ServerSocket listen() throws IOException {
    ServerSocket listener = new ServerSocket(0, 1, LOOPBACK);
    opened.add(listener);
    return listener;
  }

  /** Linux drops the dials to a listener whose queue is full. */
  private int silentPort() throws IOException {
    int port = listen().getLocalPort();
    opened.addAll(List.of(new Socket(LOOPBACK, port), new Socket(LOOPBACK, port)));
    return port;
  }

  private int refusingPort() throws IOException {
    Socket bound = new Socket();
    opened.add(bound);
    bound.bind(new InetSocketAddress(LOOPBACK, 0));
    return bound.getLocalPort();
  }
}
