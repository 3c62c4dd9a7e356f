package dev.rouse.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class SocketTableTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** Linux lists an IPv4 peer in another file and form when the socket could also take IPv6. */
  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void tellsAPeerThatHasHungUpBehindUnreadBytesFromOneThatStays(boolean onlyIpv4, boolean reset)
      throws IOException {
    try (ServerSocketChannel listener =
        onlyIpv4
            ? ServerSocketChannel.open(StandardProtocolFamily.INET)
            : ServerSocketChannel.open()) {
      int port = listener.bind(new InetSocketAddress(LOOPBACK, 0)).socket().getLocalPort();
      try (Socket staying = new Socket(LOOPBACK, port);
          SocketChannel first = listener.accept();
          SocketChannel leaving = SocketChannel.open(listener.getLocalAddress());
          SocketChannel second = listener.accept()) {
        Set<SocketEnds> both = Set.of(ends(first), ends(second));
        staying.getOutputStream().write(1);
        leaving.write(ByteBuffer.allocate(1));
        assertThat(SocketTable.hungUp(both)).isEmpty();

        leaving.socket().setSoLinger(reset, 0);
        leaving.socket().close();

        await()
            .pollInterval(Duration.ofMillis(10))
            .atMost(Duration.ofSeconds(60))
            .untilAsserted(
                () -> assertThat(SocketTable.hungUp(both)).containsExactly(ends(second)));
      }
    }
  }

  @Test
  void concludesNothingFromAListThatLacksThePort() throws IOException {
    InetSocketAddress unlisted = new InetSocketAddress(LOOPBACK, 0);

    assertThat(SocketTable.hungUp(Set.of(new SocketEnds(unlisted, unlisted)))).isEmpty();
  }

  private static SocketEnds ends(SocketChannel socket) throws IOException {
    return new SocketEnds(
        (InetSocketAddress) socket.getLocalAddress(),
        (InetSocketAddress) socket.getRemoteAddress());
  }
}
