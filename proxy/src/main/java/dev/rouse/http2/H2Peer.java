package dev.rouse.http2;

import dev.rouse.headers.Headers;
import dev.rouse.transport.Peer;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The body that a stream brings and the one that it takes, for whoever speaks HTTP over it. */
public abstract class H2Peer implements Peer {
  /** Netty's objects for a stream, and ours. */
  private static final int STREAM_BYTES = 1024;

  protected final H2Stream stream;

  protected H2Peer(H2Stream stream) {
    this.stream = stream;
  }

  @Override
  public long fixedBytes() {
    return STREAM_BYTES;
  }

  @Override
  public long bufferedBytes() {
    return stream.bufferedBytes();
  }

  @Override
  public @Nullable ByteBuf next() throws IOException {
    return stream.next();
  }

  @Override
  public boolean isEnded() {
    return stream.isEnded();
  }

  @Override
  public @Nullable Headers trailers() {
    return stream.trailers();
  }

  @Override
  public boolean hasRoom() throws IOException {
    return stream.hasRoom();
  }

  @Override
  public void write(ByteBuf bytes) throws IOException {
    stream.write(bytes);
  }

  @Override
  public long sendMark() {
    return stream.sendMark();
  }

  @Override
  public void flush() throws IOException {
    stream.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    return stream.end(trailers);
  }
}
