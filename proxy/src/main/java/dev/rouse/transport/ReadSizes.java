package dev.rouse.transport;

import dev.rouse.budget.MemoryBudget;
import dev.rouse.budget.MemoryBudget.Pressure;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.util.UncheckedBooleanSupplier;

/**
 * How much to read from a socket at a time. Large reads halve the cost of a download, but each may
 * end up waiting for a slow reader, so they are made only while memory is plentiful.
 */
final class ReadSizes extends AdaptiveRecvByteBufAllocator {
  private static final int LARGEST = 512 * 1024;
  private static final int UNDER_PRESSURE = 32 * 1024;

  private final MemoryBudget budget;

  ReadSizes(MemoryBudget budget) {
    super(512, 2048, (int) Math.max(UNDER_PRESSURE, Math.min(LARGEST, budget.limit() / 256)));
    this.budget = budget;
    maxMessagesPerRead(4);
  }

  @Override
  @SuppressWarnings("deprecation") // Netty has no other type to return here.
  public Handle newHandle() {
    return new Capped((ExtendedHandle) super.newHandle());
  }

  private final class Capped extends DelegatingHandle implements ExtendedHandle {
    private final ExtendedHandle adaptive;

    Capped(ExtendedHandle adaptive) {
      super(adaptive);
      this.adaptive = adaptive;
    }

    @Override
    public ByteBuf allocate(ByteBufAllocator buffers) {
      int size = guess();
      return buffers.ioBuffer(
          size > UNDER_PRESSURE && budget.isAbove(Pressure.MODERATE) ? UNDER_PRESSURE : size);
    }

    @Override
    public boolean continueReading(UncheckedBooleanSupplier mayHaveMore) {
      return adaptive.continueReading(mayHaveMore);
    }
  }
}
