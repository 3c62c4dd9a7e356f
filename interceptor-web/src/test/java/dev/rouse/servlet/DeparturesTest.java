package dev.rouse.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.admission.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DeparturesTest {
  private final Queue<Runnable> timers = new ArrayDeque<>();
  private final Departures departures = new Departures(new ManualLoop());
  private final List<SocketChannel> sockets = new ArrayList<>();
  private final Set<SocketChannel> left = new HashSet<>();

  @AfterEach
  void close() throws IOException {
    for (SocketChannel socket : sockets) {
      socket.close();
    }
    timers.remove().run();
  }

  /** The JDK's selector reports at most 1,024 sockets at a time. */
  @Test
  void oneLookFindsThousandsWhoHaveLeftAmongOthersWithUnreadBytes() throws IOException {
    Set<SocketChannel> closed = new HashSet<>();
    try (ServerSocketChannel server = listen()) {
      for (int i = 0; i < 2800; i++) {
        SocketChannel client = connect(server);
        SocketChannel accepted = server.accept();
        if (i % 4 == 0) {
          client.write(ByteBuffer.allocate(2));
          assertThat(accepted.read(ByteBuffer.allocate(1))).isOne();
        } else {
          closeAndAwait(client, accepted);
          closed.add(accepted);
        }
        watch(accepted);
      }
    }

    timers.remove().run();

    assertThat(left.size()).isEqualTo(2100);
    assertThat(left.containsAll(closed)).isTrue();
  }

  @Test
  void aClientThatWasSeenWithUnreadBytesIsStillWatched() throws IOException {
    try (ServerSocketChannel server = listen()) {
      SocketChannel client = connect(server);
      SocketChannel accepted = server.accept();
      client.write(ByteBuffer.allocate(2));
      accepted.read(ByteBuffer.allocate(1));
      watch(accepted);
      timers.remove().run();
      assertThat(left).isEmpty();

      closeAndAwait(client, accepted);
      timers.remove().run();

      assertThat(left).containsExactly(accepted);
    }
  }

  private static ServerSocketChannel listen() throws IOException {
    return ServerSocketChannel.open()
        .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
  }

  private SocketChannel connect(ServerSocketChannel server) throws IOException {
    SocketChannel client = SocketChannel.open(server.getLocalAddress());
    sockets.add(client);
    return client;
  }

  private static void closeAndAwait(SocketChannel client, SocketChannel accepted)
      throws IOException {
    client.close();
    while (accepted.read(ByteBuffer.allocate(8)) >= 0) {
      Thread.onSpinWait();
    }
  }

  private void watch(SocketChannel accepted) throws IOException {
    sockets.add(accepted);
    accepted.configureBlocking(false);
    departures.watch(
        accepted,
        new Departures.Watched() {
          @Override
          public boolean isQuiet() {
            return true;
          }

          @Override
          public void left() {
            left.add(accepted);
          }
        });
  }

  private final class ManualLoop implements EventLoop {
    @Override
    public void execute(Runnable task) {
      task.run();
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
      timers.add(task);
      return () -> timers.remove(task);
    }

    @Override
    public long nanoTime() {
      return 0;
    }
  }
}
