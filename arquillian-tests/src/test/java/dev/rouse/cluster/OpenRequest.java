package dev.rouse.cluster;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;

/** A request that stays in flight until the test sends the one byte of its body. */
final class OpenRequest implements AutoCloseable {
  private final Socket socket;

  /** Goes to port 8080 of {@link Cluster#PROXY}, or of one proxy's address. */
  OpenRequest(String proxy, String host) {
    try {
      socket = new Socket(proxy, 8080);
      socket.setSoTimeout((int) Cluster.PATIENCE.toMillis());
      String head = "POST / HTTP/1.1\r\nHost: " + host + "\r\nContent-Length: 1\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(US_ASCII));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Ends the request, and returns the status line of its answer. */
  String finish() {
    try (socket) {
      socket.getOutputStream().write('.');
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII))
          .readLine();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
