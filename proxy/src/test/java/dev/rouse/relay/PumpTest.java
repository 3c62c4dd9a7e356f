package dev.rouse.relay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.headers.Headers;
import dev.rouse.transport.Sink;
import dev.rouse.transport.Source;
import io.netty.buffer.ByteBuf;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PumpTest implements Source, Sink {
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private long unsent = 512 * 1024;

  @Test
  void aReaderThatTakesPartOfALargePieceIsNotStill() {
    Pump pump = new Pump(this, this);
    assertThat(pump.run()).isEqualTo(Pump.State.NEEDS_ROOM);
    pump.stillFor(0);
    assertThat(pump.stillFor(9 * SECOND)).hasSeconds(9);

    unsent--;

    assertThat(pump.stillFor(10 * SECOND)).isZero();
    assertThat(pump.stillFor(12 * SECOND)).hasSeconds(2);
  }

  @Override
  public ByteBuf next() {
    throw new AssertionError("There is no room.");
  }

  @Override
  public boolean isEnded() {
    return false;
  }

  @Override
  public boolean hasRoom() {
    return false;
  }

  @Override
  public long sendMark() {
    return unsent;
  }

  @Override
  public void write(ByteBuf bytes) {}

  @Override
  public void flush() {}

  @Override
  public boolean end(Headers trailers) {
    return false;
  }
}
