package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private static final int HELD = 300;

  /** The replica's queue takes four connections, and each carries one request. */
  @Test
  void aReplicaWithAShortQueueGetsEveryRequestWithAboutOneDialEach() throws IOException {
    try (TestEdge edge = new TestEdge(Map.of())) {
      List<Socket> clients = new ArrayList<>();
      for (int i = 0; i < HELD; i++) {
        clients.add(send(edge.connect(), "GET / HTTP/1.1\r\nHost: app.test\r\n\r\n"));
      }
      edge.awaitOpenRequests(HELD);
      ServerSocket replica = edge.wake("app", "http", new ServerSocket(0, 4, TestEdge.LOOPBACK));
      AtomicInteger accepted = new AtomicInteger();
      new Thread(() -> serve(replica, accepted)).start();

      for (Socket client : clients) {
        assertThat(readHead(client)).startsWith("HTTP/1.1 204");
      }
      assertThat(accepted).hasValueBetween(HELD, HELD + HELD / 10);
    }
  }

  private static void serve(ServerSocket replica, AtomicInteger accepted) {
    try {
      while (true) {
        Socket backend = replica.accept();
        accepted.incrementAndGet();
        new Thread(() -> answer(backend)).start();
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private static void answer(Socket backend) {
    try (backend) {
      backend.setSoTimeout(2000);
      readHead(backend);
      send(backend, "HTTP/1.1 204 None\r\nConnection: close\r\n\r\n");
    } catch (IOException unused) {
      // A dial that no request needed any more.
    }
  }
}
