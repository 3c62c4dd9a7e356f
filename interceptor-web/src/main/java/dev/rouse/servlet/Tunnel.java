package dev.rouse.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rouse.headers.Headers;
import dev.rouse.headers.ResponseHead;
import dev.rouse.transport.Loops;
import dev.rouse.transport.Sink;
import dev.rouse.transport.SocketTransport;
import dev.rouse.transport.Source;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/**
 * A client of the servlet that has switched protocols, on its bare socket. Liberty's own upgrade of
 * an asynchronous request can take the tunnel's first bytes for a next request.
 */
final class Tunnel implements Source, Sink {
  private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

  private final SocketChannel socket;
  private final SelectionKey key;
  private ByteBuffer unsent;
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
    this.unsent = ISO_8859_1.encode(text + "\r\n");
    Errands.attempt(this::probeWhenQuiet);
  }

  @Override
  public @Nullable ByteBuf next() throws IOException {
    ByteBuf piece = Loops.BUFFERS.buffer(Inbox.PIECE);
    try {
      int count = piece.writeBytes(socket, Inbox.PIECE);
      ended = count < 0;
      if (count == 0) {
        await(SelectionKey.OP_READ);
      }
      return count > 0 ? piece.retain() : null;
    } finally {
      piece.release();
    }
  }

  @Override
  public boolean isEnded() {
    return ended;
  }

  @Override
  public boolean hasRoom() throws IOException {
    flush();
    return !unsent.hasRemaining();
  }

  @Override
  public void write(ByteBuf bytes) {
    unsent = ByteBuffer.wrap(ByteBufUtil.getBytes(bytes));
    bytes.release();
  }

  @Override
  public void flush() throws IOException {
    if (unsent.hasRemaining()) {
      socket.write(unsent);
    }
    if (unsent.hasRemaining()) {
      await(SelectionKey.OP_WRITE);
    } else {
      unsent = NOTHING;
    }
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    boolean flushed = hasRoom();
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

  long bufferedBytes() {
    return unsent.capacity();
  }

  /** Or a client that has vanished would count as demand for the system's two hours. */
  private void probeWhenQuiet() throws IOException {
    socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
    socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, SocketTransport.PROBE_AFTER_SECONDS);
    socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, SocketTransport.PROBE_EVERY_SECONDS);
    socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, SocketTransport.PROBES);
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
