package dev.rouse.transport;

import dev.rouse.budget.MemoryBudget;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The I/O threads that both listeners and all backend connections run on: one a processor. */
public final class Loops implements AutoCloseable {
  /** A pod without a CPU limit sees all processors of its node, and needs nothing like them. */
  private static final int MAX_LOOPS = 8;

  private static final int COUNT = Math.min(Runtime.getRuntime().availableProcessors(), MAX_LOOPS);

  /** In chunks of 1 MiB, so that little stays resident after a burst. */
  public static final ByteBufAllocator BUFFERS =
      new PooledByteBufAllocator(true, 0, COUNT, 8192, 7, 64, 16, false);

  static {
    // Sampling for leaks costs several percent. The property brings it back, as tests do.
    if (System.getProperty("io.netty.leakDetection.level") == null) {
      ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
    }
  }

  private final SocketTransport transport = SocketTransport.best();
  private final MemoryBudget budget;
  private final IoEventLoopGroup group;
  private final List<Loop> loops = new ArrayList<>();

  public Loops(MemoryBudget budget) {
    this.budget = budget;
    this.group =
        new MultiThreadIoEventLoopGroup(
            COUNT, new DefaultThreadFactory("rouse-io", true), transport.handlers());
    group.forEach(
        thread -> loops.add(new Loop((EventLoopGroup) thread, loops.size(), transport, budget)));
  }

  public SocketTransport transport() {
    return transport;
  }

  public MemoryBudget budget() {
    return budget;
  }

  public List<Loop> all() {
    return Collections.unmodifiableList(loops);
  }

  /** The loop that a number, such as a client's port, always leads to. */
  public Loop pick(int number) {
    // Linux hands out even ports first, so the lowest bits alone would leave loops idle.
    return loops.get(((number * 0x9E3779B1) >>> 16) % loops.size());
  }

  /** Says which loop has not run its timers for longer than that, if any. */
  public Optional<String> stuckFor(Duration limit) {
    return loops.stream()
        .filter(loop -> loop.silence().compareTo(limit) > 0)
        .findFirst()
        .map(
            loop ->
                "I/O loop %d has been stuck for %ds"
                    .formatted(loop.index(), loop.silence().toSeconds()));
  }

  /** Closes every connection that is left. */
  @Override
  public void close() {
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }
}
