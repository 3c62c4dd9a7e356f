package dev.rouse.http2;

import dev.rouse.headers.Headers;
import dev.rouse.wire.Sink;
import dev.rouse.wire.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The body that a stream brings and the one that it takes, for whoever speaks HTTP over it. */
public abstract class H2Bodies implements Source, Sink {
  protected final H2Stream stream;

  protected H2Bodies(H2Stream stream) {
    this.stream = stream;
  }

  @Override
  public @Nullable ByteBuffer next() throws IOException {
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
  public boolean write(ByteBuffer bytes) throws IOException {
    return stream.write(bytes);
  }

  @Override
  public boolean flush() throws IOException {
    return stream.flush();
  }

  @Override
  public boolean end(@Nullable Headers trailers) throws IOException {
    return stream.end(trailers);
  }
}
