package dev.rouse.soak;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import javax.net.SocketFactory;

/** A traffic port, and how to reach it: in clear or with TLS. */
public record Entrance(InetSocketAddress address, SocketFactory sockets) {
  public static Entrance plain(InetSocketAddress address) {
    return new Entrance(address, SocketFactory.getDefault());
  }

  Socket connect() throws IOException {
    Socket socket = sockets.createSocket(address.getAddress(), address.getPort());
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Duration.ofMinutes(1).toMillis());
    return socket;
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
