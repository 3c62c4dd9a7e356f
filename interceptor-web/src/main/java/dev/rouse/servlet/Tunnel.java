package dev.rouse.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import dev.rouse.wire.Sink;
import dev.rouse.wire.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/**
 * A client of the servlet that has switched protocols, on its bare socket. Liberty's own upgrade of
 * an asynchronous request can take the tunnel's first bytes for a next request.
 */
final class Tunnel implements Source, Sink {
  private final SocketChannel socket;
  private final SelectionKey key;
  private final ByteBuffer head;
  private @Nullable ByteBuffer received;
  private boolean ended;

  Tunnel(SocketChannel socket, Tunnels tunnels, ResponseHead answer, Runnable listener)
      throws IOException {
    this.socket = socket;
    this.key = tunnels.register(socket, listener);
    StringBuilder text = new StringBuilder("HTTP/1.1 101 Switching Protocols\r\n");
    Headers fields = answer.fields();
    for (int line = 0; line < fields.size(); line++) {
      text.append(fields.name(line)).append(": ").append(fields.value(line)).append("\r\n");
    }
    this.head = ISO_8859_1.encode(text + "\r\n");
  }

  @Override
  public @Nullable ByteBuffer next() throws IOException {
    ByteBuffer buffer = received == null ? ByteBuffer.allocate(Inbox.PIECE) : received.clear();
    int count = socket.read(buffer);
    ended = count < 0;
    received = count > 0 ? buffer.flip() : null;
    if (count == 0) {
      await(SelectionKey.OP_READ);
    }
    return received;
  }

  @Override
  public boolean isEnded() {
    return ended;
  }

  @Override
  public boolean write(ByteBuffer bytes) throws IOException {
    return flush() && send(bytes);
  }

  @Override
  public boolean flush() throws IOException {
    return send(head);
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    boolean flushed = flush();
    if (flushed) {
      // Only this direction ends: the client may still have more to send.
      socket.shutdownOutput();
    }
    return flushed;
  }

  /** The socket stays the container's to close; it only finds both directions ended. */
  void close() throws IOException {
    key.cancel();
    key.selector().wakeup();
    socket.shutdownOutput().shutdownInput();
  }

  private boolean send(ByteBuffer bytes) throws IOException {
    if (bytes.hasRemaining()) {
      socket.write(bytes);
    }
    if (bytes.hasRemaining()) {
      await(SelectionKey.OP_WRITE);
    }
    return !bytes.hasRemaining();
  }

  private void await(int readiness) throws ClosedChannelException {
    if (!key.isValid()) {
      throw new ClosedChannelException();
    }
    if ((key.interestOpsOr(readiness) & readiness) == 0) {
      key.selector().wakeup();
    }
  }
}
