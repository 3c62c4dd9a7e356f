package dev.rouse.edge;

import dev.rouse.headers.RequestHead.Origin;
import java.net.InetSocketAddress;
import org.xnio.StreamConnection;
import org.xnio.channels.SslChannel;

/** Says where a connection comes from. */
final class Origins {
  private Origins() {}

  static Origin of(StreamConnection connection) {
    InetSocketAddress peer = connection.getPeerAddress(InetSocketAddress.class);
    return new Origin(
        peer.getAddress().getHostAddress(), peer.getPort(), connection instanceof SslChannel);
  }
}
