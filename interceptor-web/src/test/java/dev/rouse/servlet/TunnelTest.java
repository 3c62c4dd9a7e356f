package dev.rouse.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import jdk.net.ExtendedSocketOptions;
import org.junit.jupiter.api.Test;

class TunnelTest {
  @Test
  void itsEndClosesOnlyTheDirectionToTheClient() throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocketChannel server =
            ServerSocketChannel.open().bind(new InetSocketAddress(loopback, 0));
        Socket client = new Socket(loopback, server.socket().getLocalPort());
        SocketChannel accepted = server.accept();
        Tunnels tunnels = new Tunnels()) {
      client.setSoTimeout(60_000);
      accepted.configureBlocking(false);
      ResponseHead switched = new ResponseHead(101, "", new Headers(), Framing.UNTIL_CLOSE);
      Tunnel tunnel = new Tunnel(accepted, tunnels, switched, () -> {});

      assertThat(tunnel.end(null)).isTrue();

      assertThat(new String(client.getInputStream().readAllBytes(), ISO_8859_1))
          .isEqualTo("HTTP/1.1 101 Switching Protocols\r\n\r\n");
      client.getOutputStream().write('x');
      ByteBuf piece = null;
      while (piece == null && !tunnel.isEnded()) {
        piece = tunnel.next();
      }
      assertThat(tunnel.isEnded()).isFalse();
      piece.release();
      assertThat(accepted.getOption(ExtendedSocketOptions.TCP_KEEPIDLE)).isEqualTo(30);
    }
  }
}
