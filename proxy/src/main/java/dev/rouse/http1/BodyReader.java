package dev.rouse.http1;

import dev.rouse.headers.Headers;
import dev.rouse.wire.Source;
import dev.rouse.wire.Wire;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One body, or one direction of a tunnel, as it comes off a wire. */
public final class BodyReader implements Source {
  private final Wire wire;
  private final BodyDecoder decoder;

  /** The length is in bytes, or one of the {@link Framing} constants. */
  public BodyReader(Wire wire, long length) {
    this.wire = wire;
    this.decoder = new BodyDecoder(length);
  }

  @Override
  public @Nullable ByteBuffer next() throws IOException {
    ByteBuffer piece = decoder.decode(wire.input());
    while (piece == null && !decoder.isEnded()) {
      if (!wire.fill()) {
        if (wire.isEnded()) {
          decoder.endOfInput();
        }
        return null;
      }
      piece = decoder.decode(wire.input());
    }
    return piece;
  }

  @Override
  public boolean isEnded() {
    return decoder.isEnded();
  }

  @Override
  public @Nullable Headers trailers() {
    return decoder.trailers();
  }
}
