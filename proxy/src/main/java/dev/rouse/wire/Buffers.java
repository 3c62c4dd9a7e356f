package dev.rouse.wire;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/** One loop's buffers. A connection has one only while bytes wait in it. */
final class Buffers {
  static final int SIZE = 16 * 1024;

  private static final int KEPT = 256;

  /** The heap that one loop may fill with bodies that nobody has asked for yet. */
  private static final int READ_AHEAD_BUDGET = 8 * 1024 * 1024;

  private final Deque<ByteBuffer> free = new ArrayDeque<>();
  private long onHeap;

  /** An empty buffer of the usual size. */
  ByteBuffer take() {
    ByteBuffer buffer = free.poll();
    return buffer == null ? ByteBuffer.allocateDirect(SIZE) : buffer.clear();
  }

  /** An empty buffer of just that size. */
  ByteBuffer take(int size) {
    onHeap += size;
    return ByteBuffer.allocate(size);
  }

  void give(ByteBuffer buffer) {
    if (!buffer.isDirect()) {
      onHeap -= buffer.capacity();
    } else if (free.size() < KEPT) {
      free.push(buffer);
    }
  }

  boolean isWithinBudget() {
    return onHeap < READ_AHEAD_BUDGET;
  }
}
