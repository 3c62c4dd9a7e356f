package dev.rouse.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.RawClient;
import dev.rouse.soak.Ledger.Outcome;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Random;

/** A WebSocket whose app sends every byte back. Rouse reads no frames, so the bytes are random. */
record WebSocketEcho(Entrance door) implements Conversation {
  static final String APP = "websocket";
  private static final String[] UPGRADE = {"Connection: Upgrade", "Upgrade: websocket"};

  /** Starts the app, which stops with its socket. */
  static ServerSocket serve() throws IOException {
    ServerSocket app = new ServerSocket(0, 64, InetAddress.getLoopbackAddress());
    new Thread(
            () -> {
              try {
                while (!app.isClosed()) {
                  Socket peer = app.accept();
                  new Thread(() -> echo(peer)).start();
                }
              } catch (IOException closed) {
                // The soak is over.
              }
            })
        .start();
    return app;
  }

  @Override
  public Outcome hold(Random random) throws Exception {
    try (Wire wire = new Wire(door)) {
      wire.send(Shot.of(APP, 0, random, UPGRADE), 0);
      assertThat(wire.read().status()).isEqualTo(101);
      for (int left = random.nextInt(20); left >= 0; left--) {
        byte[] message = new byte[1 << random.nextInt(17)];
        random.nextBytes(message);
        assertThat(wire.exchange(message)).isEqualTo(message);
        Thread.sleep(random.nextInt(50));
      }
      return Outcome.WEBSOCKET;
    }
  }

  private static void echo(Socket peer) {
    try (RawClient client = new RawClient(peer)) {
      client.readHead();
      client.head("HTTP/1.1 101 Switching Protocols", UPGRADE[0], UPGRADE[1]);
      peer.getInputStream().transferTo(peer.getOutputStream());
    } catch (IOException cut) {
      // The client notes what it has lost.
    }
  }
}
