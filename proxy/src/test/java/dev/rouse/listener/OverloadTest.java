package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.readHead;
import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.budget.MemoryBudget;
import dev.rouse.budget.MemoryBudget.Pressure;
import dev.rouse.budget.MemoryBudget.Shed;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The floods of {@code bench/overload}, against a budget of 8 MiB. */
class OverloadTest {
  private static final int LIMIT = 8 << 20;
  private static final String GET = "GET / HTTP/1.1\r\nHost: app.test\r\n";
  private static final String NONE = "HTTP/1.1 204 None\r\n\r\n";
  private final MemoryBudget budget = new MemoryBudget(LIMIT, 600);
  @AutoClose private final TestEdge edge = new TestEdge(Map.of(), budget);
  private final ServerSocket calm =
      edge.wake("calm", "http", new ServerSocket(0, 8, TestEdge.LOOPBACK));

  OverloadTest() throws IOException {}

  @Test
  void heldRequestsBeyondTheBudgetGet503AndTheRestAreAnsweredLater() throws IOException {
    List<Socket> held = new ArrayList<>();
    int refused = 0;
    for (int i = 0; i < 400; i++) {
      Socket client = send(edge.connect(), GET + "Cookie: " + "x".repeat(32_000) + "\r\n\r\n");
      TestEdge.eventually()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> client.getInputStream().available() > 0 || edge.openRequests() > held.size());
      if (refused == 0 && budget.count(Shed.REFUSED) == 0) {
        held.add(client);
      } else {
        assertThat(readHead(client)).startsWith("HTTP/1.1 503").contains("Retry-After: ");
        client.close();
        refused++;
      }
    }
    assertThat(held.size() * 32_000).isBetween(LIMIT / 2, LIMIT);
    assertTheOtherAppIsServed();

    ServerSocket replica = edge.wake();
    for (int i = 0; i < held.size(); i++) {
      try (Socket backend = edge.accept(replica)) {
        readHead(backend);
        send(backend, "HTTP/1.1 204 None\r\nConnection: close\r\n\r\n");
      }
    }
    for (Socket client : held) {
      assertThat(readHead(client)).startsWith("HTTP/1.1 204");
    }
  }

  @Test
  void unfinishedHeadsAreCut() throws IOException {
    for (int i = 0; i < 200; i++) {
      sendUnlessCut(GET + "Cookie: " + "x".repeat(50_000));
    }
    assertSheds(Shed.CUT);
  }

  @Test
  void silentConnectionsAreCutBeforeDescriptorsRunOut() throws IOException {
    for (int i = 0; i < 1500; i++) {
      edge.connect();
    }
    assertSheds(Shed.CUT);
    assertThat(budget.sockets()).isLessThan(600);
  }

  @Test
  void idleConnectionsAreClosed() throws IOException {
    for (int i = 0; i < 550; i++) {
      Socket client = send(edge.connect(), "HEAD / HTTP/1.1\r\nHost: other.test\r\n\r\n");
      assertThat(readHead(client)).startsWith("HTTP/1.1 404");
    }
    assertSheds(Shed.IDLE);
    assertThat(budget.count(Shed.CUT)).isZero();
  }

  @Test
  void anIdleConnectionKeepsNothingOfItsLastHead() throws IOException {
    for (int i = 0; i < 200; i++) {
      String head = "HEAD / HTTP/1.1\r\nHost: other.test\r\nA: " + "x".repeat(60_000) + "\r\n\r\n";
      assertThat(readHead(send(edge.connect(), head))).startsWith("HTTP/1.1 404");
    }
    assertThat(budget.sockets()).isEqualTo(200);
  }

  @Test
  void downloadsThatNobodyReadsAreCut() throws IOException {
    ServerSocket replica = edge.wake();
    for (int i = 0; i < 200 && budget.count(Shed.CUT) + budget.count(Shed.REFUSED) == 0; i++) {
      Socket client = send(edge.connect(), GET + "\r\n");
      TestEdge.eventually()
          .until(() -> acceptAndFill(replica) || client.getInputStream().available() > 0);
    }
    assertThat(budget.count(Shed.CUT) + budget.count(Shed.REFUSED)).isPositive();
    assertTheOtherAppIsServed();
  }

  private boolean acceptAndFill(ServerSocket replica) throws IOException {
    replica.setSoTimeout(100);
    try {
      TestEdge.fill(send(edge.accept(replica), "HTTP/1.1 200 OK\r\n\r\n"));
      return true;
    } catch (SocketTimeoutException refused) {
      return false;
    }
  }

  private void sendUnlessCut(String text) throws IOException {
    Socket client = edge.connect();
    try {
      send(client, text);
    } catch (SocketException cut) {
      client.close();
    }
  }

  private void assertSheds(Shed kind) throws IOException {
    TestEdge.eventually().until(() -> budget.count(kind) > 0 && !budget.isAbove(Pressure.CRITICAL));
    assertTheOtherAppIsServed();
  }

  private void assertTheOtherAppIsServed() throws IOException {
    Socket client = send(edge.connect(), "GET / HTTP/1.1\r\nHost: calm.test\r\n\r\n");
    Socket backend = edge.accept(calm);
    readHead(backend);
    send(backend, NONE);
    assertThat(readHead(client)).startsWith("HTTP/1.1 204");
  }
}
