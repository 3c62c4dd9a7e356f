package dev.rouse.wire;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.xnio.IoUtils;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.channels.SslChannel;
import org.xnio.conduits.StreamSinkConduit;
import org.xnio.conduits.StreamSourceConduit;

/**
 * A socket with a buffer each way. It reads only when asked to and the selector has promised bytes,
 * and it stops listening while nobody asks: that is the back-pressure.
 */
public final class Wire {
  /** The most that a writer should leave unflushed: a buffer, less room for a chunk's framing. */
  public static final int BATCH = Buffers.SIZE - 32;

  private static final Logger LOG = Logger.getLogger(Wire.class.getName());
  private static final ByteBuffer NONE = ByteBuffer.allocate(0);

  /** Undertow goes on to read into the buffer that it is handed. */
  private static final int HANDED_OVER = 2048;

  private static final int READ_AHEAD_ALWAYS = 8 * 1024;
  private static final int READ_AHEAD_AT_MOST = 1024 * 1024;

  private final Loop loop;
  private final StreamConnection connection;
  private final StreamSourceConduit source;
  private final StreamSinkConduit sink;
  private final boolean secure;
  private Runnable listener = () -> {};

  /** Ready to be read from. */
  private ByteBuffer in = NONE;

  /** Ready to be written to. */
  private ByteBuffer out = NONE;

  private boolean readable;
  private boolean ended;
  private boolean closed;

  /** Takes a connection that nothing else has wrapped. */
  public Wire(Loop loop, StreamConnection connection) {
    this(loop, connection, connection.getSourceChannel().getConduit());
    connection.setCloseListener(ignored -> noteClosed());
  }

  /** Shares a connection with its owner, who must call {@link #noteClosed}. */
  public Wire(Loop loop, StreamConnection connection, StreamSourceConduit source) {
    this.loop = loop;
    this.connection = connection;
    this.source = source;
    this.sink = connection.getSinkChannel().getConduit();
    this.secure = connection instanceof SslChannel;
  }

  public Loop loop() {
    return loop;
  }

  /** Takes the connection's events from whoever had them, and runs the listener for each. */
  public void listen(Runnable next) {
    listener = next;
    readable = false;
    connection.getSourceChannel().setReadListener(channel -> onReadable());
    connection.getSinkChannel().setWriteListener(channel -> onWritable());
    source.resumeReads();
  }

  /** Gives the events to another listener. */
  public void passTo(Runnable next) {
    listener = next;
  }

  /** The bytes that have arrived and are not used up; valid until the next {@link #fill}. */
  public ByteBuffer input() {
    return in;
  }

  /** Adds to the {@link #input}, and says whether there was anything to add. */
  public boolean fill() throws IOException {
    if (!readable || ended) {
      trim();
      return false;
    }
    makeRoomForInput();
    int room = in.remaining();
    int count = -1;
    try {
      count = source.read(in);
    } finally {
      in.flip();
      ended = count < 0;
    }
    // A short read has emptied the socket, so another would only cost a system call.
    if (count == 0 || (count > 0 && count < room && !secure)) {
      readable = false;
      source.resumeReads();
    }
    trim();
    return count > 0;
  }

  /** As {@link #isDisturbed}, but only as far as the selector has told. */
  public boolean hasNews() {
    return ended || (readable && isDisturbed());
  }

  /** Whether the peer has closed or sent something, asking the socket rather than the selector. */
  public boolean isDisturbed() {
    readable = true;
    try {
      return fill() || ended;
    } catch (IOException e) {
      return true;
    }
  }

  /**
   * Reads on without using anything up, since a peer's leaving shows only behind its last byte.
   * This can last long, so the input moves to a buffer of its own size.
   */
  public void readAhead() throws IOException {
    int limit = loop.buffers.isWithinBudget() ? READ_AHEAD_AT_MOST : READ_AHEAD_ALWAYS;
    boolean more = true;
    while (more && in.remaining() < limit) {
      more = fill();
    }
    if (in.isDirect()) {
      moveInput(loop.buffers.take(in.remaining()));
      in.flip();
    }
  }

  /** Puts bytes that someone else has read from the socket into the empty input. */
  public void unread(ByteBuffer bytes) {
    trim();
    in = loop.buffers.take(bytes.remaining()).put(bytes).flip();
  }

  /** Whether the peer will send no more than what is in the {@link #input}. */
  public boolean isEnded() {
    return ended;
  }

  /** The output, with room for that many more bytes. */
  public ByteBuffer output(int room) {
    if (out.remaining() < room) {
      int size = out.position() + room;
      ByteBuffer larger =
          size <= Buffers.SIZE ? loop.buffers.take() : loop.buffers.take(size + Buffers.SIZE);
      if (out.capacity() > 0) {
        larger.put(out.flip());
        loop.buffers.give(out);
      }
      out = larger;
    }
    return out;
  }

  /** How many bytes the output can take before it should be flushed. */
  public int room() {
    return BATCH - out.position();
  }

  /** Sends the output, and says whether all of it went. If not, the listener hears of room. */
  public boolean flush() throws IOException {
    if (closed) {
      throw new ClosedChannelException();
    }
    if (out.position() > 0) {
      out.flip();
      try {
        int count = sink.write(out);
        // TLS takes one record at a time.
        while (secure && count > 0 && out.hasRemaining()) {
          count = sink.write(out);
        }
      } finally {
        out.compact();
      }
    }
    if (out.position() > 0 || !sink.flush()) {
      sink.resumeWrites();
      return false;
    }
    loop.buffers.give(out);
    out = NONE;
    return true;
  }

  /** Tells the peer that nothing more will come, once {@link #flush} has succeeded. */
  public void endOutput() throws IOException {
    sink.terminateWrites();
    sink.flush();
  }

  /** Gives the input's buffer back, if it is used up. */
  public void trim() {
    if (!in.hasRemaining()) {
      loop.buffers.give(in);
      in = NONE;
    }
  }

  /** Whether the socket has bytes that nobody has asked for, behind which its end cannot show. */
  public boolean isStalled() {
    return readable && !ended;
  }

  public boolean isClosed() {
    return closed;
  }

  /** Closes the connection and takes back the buffers, with any bytes that were lent from them. */
  public void close() {
    closed = true;
    ended = true;
    loop.buffers.give(in);
    loop.buffers.give(out);
    in = NONE;
    out = NONE;
    IoUtils.safeClose(connection);
  }

  /** Closes with a reset, which no peer can take for the proper end of a body. */
  public void reset() {
    try {
      connection.setOption(Options.CLOSE_ABORT, true);
    } catch (IOException e) {
      LOG.log(Level.FINE, "The connection was closed already", e);
    }
    close();
  }

  /** Tells the listener in a later turn, since this may come from within a write, or any thread. */
  public void noteClosed() {
    loop.execute(
        () -> {
          if (!closed) {
            closed = true;
            readable = true;
            listener.run();
          }
        });
  }

  /** Leaves the connection to another reader, and returns a copy of the input that is left. */
  public ByteBuffer handOver() {
    ByteBuffer rest = NONE;
    if (in.hasRemaining()) {
      rest = ByteBuffer.allocate(Math.max(in.remaining(), HANDED_OVER)).put(in).flip();
    }
    trim();
    readable = false;
    listener = () -> {};
    return rest;
  }

  private void onReadable() {
    readable = true;
    listener.run();
    if (readable && !closed) {
      source.suspendReads();
    }
  }

  private void onWritable() {
    sink.suspendWrites();
    listener.run();
  }

  /** Leaves the input ready to be written to. */
  private void makeRoomForInput() {
    if (in.remaining() < in.capacity() && (in.isDirect() || in.hasRemaining())) {
      in.compact();
    } else {
      moveInput(
          in.remaining() < Buffers.SIZE
              ? loop.buffers.take()
              : loop.buffers.take(2 * in.remaining()));
    }
  }

  private void moveInput(ByteBuffer to) {
    if (in.hasRemaining()) {
      to.put(in);
    }
    loop.buffers.give(in);
    in = to;
  }
}
