package dev.rouse.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.AbstractNioChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.IntegerUnixChannelOption;
import java.net.SocketOption;
import java.time.Duration;
import java.util.Objects;
import jdk.net.ExtendedSocketOptions;

/** How sockets are driven: by Netty's native epoll where it loads, and else by the JDK. */
public enum SocketTransport {
  EPOLL("epoll") {
    /** Linux's numbers, which are the same on x86-64 and Arm. */
    private static final int SOL_SOCKET = 1;

    private static final int SOL_TCP = 6;
    private static final int ESTABLISHED = 1;
    private static final int CLOSED = 7;

    @Override
    IoHandlerFactory handlers() {
      return EpollIoHandler.newFactory();
    }

    /** Accepted sockets inherit these options, which saves each of them six system calls. */
    @Override
    public ServerChannel newListener(Duration unacknowledgedLimit) {
      ServerChannel listener = new EpollServerSocketChannel();
      tune(listener);
      set(listener, SOL_TCP, 18, "TCP_USER_TIMEOUT", unacknowledgedLimit.toMillis());
      return listener;
    }

    @Override
    public void prepareAccepted(Channel socket) {}

    @Override
    public SocketChannel newSocket() {
      SocketChannel socket = new EpollSocketChannel();
      tune(socket);
      return socket;
    }

    @Override
    boolean isUndisturbed(Channel socket) {
      return state(socket) == ESTABLISHED;
    }

    @Override
    boolean hasFailed(Channel socket) {
      return state(socket) == CLOSED;
    }

    private void tune(Channel socket) {
      set(socket, SOL_SOCKET, 9, "SO_KEEPALIVE", 1);
      set(socket, SOL_TCP, 4, "TCP_KEEPIDLE", PROBE_AFTER_SECONDS);
      set(socket, SOL_TCP, 5, "TCP_KEEPINTVL", PROBE_EVERY_SECONDS);
      set(socket, SOL_TCP, 6, "TCP_KEEPCNT", PROBES);
      set(socket, SOL_TCP, 25, "TCP_NOTSENT_LOWAT", MAX_UNSENT_IN_KERNEL);
    }

    private void set(Channel socket, int level, int number, String name, long value) {
      socket
          .config()
          .setOption(
              new IntegerUnixChannelOption(name, level, number),
              (int) Math.min(value, Integer.MAX_VALUE));
    }

    private int state(Channel socket) {
      try {
        return ((EpollSocketChannel) socket).tcpInfo().state();
      } catch (ChannelException e) {
        return CLOSED;
      }
    }
  },

  JDK("the JDK's sockets") {
    @Override
    IoHandlerFactory handlers() {
      return NioIoHandler.newFactory();
    }

    @Override
    public ServerChannel newListener(Duration unacknowledgedLimit) {
      return new NioServerSocketChannel();
    }

    @Override
    public void prepareAccepted(Channel socket) {
      socket.config().setOption(ChannelOption.SO_KEEPALIVE, true);
      set(socket, ExtendedSocketOptions.TCP_KEEPIDLE, PROBE_AFTER_SECONDS);
      set(socket, ExtendedSocketOptions.TCP_KEEPINTERVAL, PROBE_EVERY_SECONDS);
      set(socket, ExtendedSocketOptions.TCP_KEEPCOUNT, PROBES);
    }

    @Override
    public SocketChannel newSocket() {
      SocketChannel socket = new NioSocketChannel();
      prepareAccepted(socket);
      return socket;
    }

    @Override
    boolean isUndisturbed(Channel socket) {
      ((AbstractNioChannel) socket).unsafe().read();
      return socket.isActive();
    }

    @Override
    boolean hasFailed(Channel socket) {
      return !socket.isActive();
    }

    /** Does nothing on a system that lacks the option. */
    private void set(Channel socket, SocketOption<Integer> option, int value) {
      socket.config().setOption(NioChannelOption.of(option), value);
    }
  };

  /** With these, a peer that has vanished is noticed after a minute. */
  public static final int PROBE_AFTER_SECONDS = 30;

  public static final int PROBE_EVERY_SECONDS = 10;
  public static final int PROBES = 3;

  /** Without this, the kernel keeps megabytes for a stalled reader, in the container's memory. */
  private static final int MAX_UNSENT_IN_KERNEL = 256 * 1024;

  private final String description;

  SocketTransport(String description) {
    this.description = description;
  }

  public static SocketTransport best() {
    return Epoll.isAvailable() ? EPOLL : JDK;
  }

  /** The system's own words for a failure, without the call and the number that Netty adds. */
  public static String describe(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return Objects.requireNonNullElse(cause.getMessage(), "the connection closed")
        .replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "");
  }

  abstract IoHandlerFactory handlers();

  /** A socket to listen on. Its clients are dropped if they acknowledge nothing for that long. */
  public abstract ServerChannel newListener(Duration unacknowledgedLimit);

  public abstract void prepareAccepted(Channel socket);

  /** A socket to dial with. */
  public abstract SocketChannel newSocket();

  /** Whether the peer is still connected, asking the kernel instead of waiting for its event. */
  abstract boolean isUndisturbed(Channel socket);

  /** Whether a socket that is no longer read from has been reset, or its peer has vanished. */
  abstract boolean hasFailed(Channel socket);

  @Override
  public String toString() {
    return description;
  }
}
