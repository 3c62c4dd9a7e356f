package dev.rouse.listener;

import static dev.rouse.listener.TestEdge.send;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class LivenessTest {
  @AutoClose private final TestEdge edge = new TestEdge(Map.of());

  LivenessTest() throws IOException {}

  @Test
  void aStuckLoopIsReportedUntilItMovesAgain() {
    Duration limit = Duration.ofSeconds(1);
    CompletableFuture<Void> free = new CompletableFuture<>();
    edge.loops().all().get(0).execute(free::join);
    try {
      TestEdge.eventually()
          .untilAsserted(
              () ->
                  assertThat(edge.loops().stuckFor(limit))
                      .get()
                      .asString()
                      .startsWith("I/O loop 0 has been stuck for"));
    } finally {
      free.complete(null);
    }
    TestEdge.eventually().until(() -> edge.loops().stuckFor(limit).isEmpty());
  }

  /**
   * The kernel's table shows each socket's timer: 02 is keep-alive, with the time left in 10 ms.
   */
  @Test
  @EnabledOnOs(OS.LINUX)
  void clientsAndReplicasAreProbedWithinHalfAMinute() throws IOException {
    Socket client = send(edge.connect(), "GET / HTTP/1.1\r\nHost: app.test\r\n\r\n");
    Socket backend = edge.accept(edge.wake());
    for (Socket peer : List.of(client, backend)) {
      Pattern row =
          Pattern.compile(
              ":%04X \\w+:%04X 01 \\S+ 02:(\\w+)".formatted(peer.getPort(), peer.getLocalPort()));
      TestEdge.eventually()
          .untilAsserted(
              () -> {
                Matcher timer = row.matcher(Files.readString(Path.of("/proc/net/tcp")) + tcp6());
                assertThat(timer.find()).isTrue();
                assertThat(Integer.parseInt(timer.group(1), 16)).isLessThanOrEqualTo(3000);
              });
    }
  }

  private static String tcp6() throws IOException {
    Path table = Path.of("/proc/net/tcp6");
    return Files.exists(table) ? Files.readString(table) : "";
  }
}
