package dev.rouse.wire;

import java.net.InetSocketAddress;
import org.xnio.StreamConnection;

/** The two addresses that tell one TCP connection from all others. */
public record SocketEnds(InetSocketAddress local, InetSocketAddress peer) {
  public static SocketEnds of(StreamConnection connection) {
    return new SocketEnds(
        connection.getLocalAddress(InetSocketAddress.class),
        connection.getPeerAddress(InetSocketAddress.class));
  }
}
