package dev.rouse.listener;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** A peer that sends exactly the HTTP/2 frames it is given, and reads only when told to. */
final class RawHttp2 {
  static final int DATA = 0;
  static final int HEADERS = 1;
  static final int RST_STREAM = 3;
  static final int PING = 6;
  static final int END_STREAM = 1;
  static final int END_HEADERS = 4;

  private static final int SETTINGS = 4;
  private static final int GOAWAY = 7;
  private static final int WINDOW_UPDATE = 8;
  private static final int ACK = 1;
  private static final short INITIAL_WINDOW_SIZE = 4;
  private static final int FRAME = 16 * 1024;

  /** The code of each reset that has been read, by its stream. */
  final Map<Integer, Long> resets = new HashMap<>();

  /** The stream of the last frame that has been read. */
  int lastRead;

  final Socket socket;
  private final DataInputStream in;
  private int nextStream = 1;

  RawHttp2(Socket socket) throws IOException {
    this(socket, "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
  }

  /** Plays the replica on a connection that it has accepted. */
  static RawHttp2 replica(Socket socket) throws IOException {
    TestEdge.readHead(socket);
    TestEdge.readHead(socket);
    return new RawHttp2(socket, "");
  }

  private RawHttp2(Socket socket, String preface) throws IOException {
    this.socket = TestEdge.send(socket, preface);
    this.in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    frame(SETTINGS, 0, 0, new byte[0]);
    readUntil(SETTINGS);
    frame(SETTINGS, ACK, 0, new byte[0]);
    widen(0);
  }

  /** Lets no stream send any of its body. */
  void closeWindows() throws IOException {
    frame(SETTINGS, 0, 0, ByteBuffer.allocate(6).putShort(INITIAL_WINDOW_SIZE).array());
  }

  /** Takes flow control out of the way of a stream, or with zero of the connection. */
  void widen(int stream) throws IOException {
    frame(WINDOW_UPDATE, 0, stream, ByteBuffer.allocate(4).putInt(1 << 30).array());
  }

  /** Opens a stream to app.test, and returns its number. */
  int request(String method, String target, int flags) throws IOException {
    int stream = nextStream;
    nextStream += 2;
    head(stream, flags, pseudoHeaders(method, target));
    return stream;
  }

  static Map<String, String> pseudoHeaders(String method, String target) {
    return new HashMap<>(
        Map.of(":method", method, ":scheme", "http", ":authority", "app.test", ":path", target));
  }

  /** Returns the error code of the next GOAWAY. */
  long readGoAway() throws IOException {
    return ByteBuffer.wrap(readUntil(GOAWAY)).getInt(4);
  }

  void head(int stream, int flags, Map<String, String> lines) throws IOException {
    StringBuilder block = new StringBuilder();
    lines.forEach(
        (name, value) ->
            block
                .append('\0')
                .append((char) name.length())
                .append(name)
                .append((char) value.length())
                .append(value));
    frame(HEADERS, flags, stream, block.toString().getBytes(US_ASCII));
  }

  int get(String target) throws IOException {
    return request("GET", target, END_HEADERS | END_STREAM);
  }

  /** Sends that much of a body that goes on, and returns once the edge has read it. */
  int upload(int bytes) throws IOException {
    int stream = request("PUT", "/" + bytes, END_HEADERS);
    data(stream, bytes);
    return stream;
  }

  void data(int stream, int bytes) throws IOException {
    for (int left = bytes; left > 0; left -= FRAME) {
      frame(DATA, 0, stream, new byte[Math.min(left, FRAME)]);
    }
    catchUp();
  }

  /** Reads all that the edge has sent so far. */
  void catchUp() throws IOException {
    frame(PING, 0, 0, new byte[8]);
    readUntil(PING);
  }

  /** Returns the payload of the next frame of that type. */
  byte[] readUntil(int wanted) throws IOException {
    while (true) {
      int lengthAndType = in.readInt();
      in.readByte();
      int stream = in.readInt();
      byte[] payload = in.readNBytes(lengthAndType >>> 8);
      int type = lengthAndType & 0xff;
      lastRead = stream;
      if (type == RST_STREAM) {
        resets.putIfAbsent(stream, (long) ByteBuffer.wrap(payload).getInt());
      }
      if (type == wanted) {
        return payload;
      }
    }
  }

  void frame(int type, int flags, int stream, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(9 + payload.length);
    frame.putInt((payload.length << 8) | type).put((byte) flags).putInt(stream).put(payload);
    socket.getOutputStream().write(frame.array());
  }
}
