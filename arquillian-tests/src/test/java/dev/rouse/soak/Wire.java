package dev.rouse.soak;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** One HTTP/1.1 connection. Unlike the JDK's client, it never hides a failure by trying again. */
final class Wire implements Closeable {

  private final Socket socket;
  private final InputStream in;

  /** Header names are in lower case. */
  record Answer(int status, Map<String, String> headers, byte[] body) {
    String header(String name) {
      return headers.getOrDefault(name, "");
    }
  }

  Wire(Entrance door) throws IOException {
    socket = door.connect();
    in = new BufferedInputStream(socket.getInputStream());
  }

  /** Sends the head, which announces all of the body, and that many bytes of the body. */
  void send(Shot shot, int bytes) throws IOException {
    OutputStream out = socket.getOutputStream();
    out.write(shot.head().getBytes(US_ASCII));
    out.write(shot.body(), 0, bytes);
  }

  void awaitFirstByte() throws IOException {
    line();
  }

  Answer read() throws IOException {
    int status = Integer.parseInt(line().split(" ")[1]);
    Map<String, String> headers = new HashMap<>();
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] field = line.split(":", 2);
      headers.put(field[0].toLowerCase(Locale.ROOT), field[1].strip());
    }
    String length = status == 101 ? "0" : headers.get("content-length");
    return new Answer(
        status, headers, length == null ? chunks() : exactly(Integer.parseInt(length)));
  }

  /** In a tunnel: sends the bytes, and reads as many. */
  byte[] exchange(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
    return exactly(bytes.length);
  }

  private byte[] chunks() throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    int size;
    do {
      size = Integer.parseInt(line(), 16);
      body.write(exactly(size));
      line();
    } while (size > 0);
    return body.toByteArray();
  }

  private byte[] exactly(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("cut in the body");
    }
    return bytes;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException("closed");
      }
      line.append((char) c);
    }
    return line.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
