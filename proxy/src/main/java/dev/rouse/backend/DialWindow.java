package dev.rouse.backend;

/**
 * How many dials to one replica may be under way. A replica whose accept queue is full drops dials
 * without a word, so this follows TCP's own rule: it doubles with each round that succeeds, falls
 * to one when a dial is lost, and from then on grows by one a round.
 */
final class DialWindow {
  private static final int FIRST = 16;
  private static final int MOST = 64;

  private double size = FIRST;
  private boolean congested;

  boolean allows(int underWay) {
    return underWay < (int) size;
  }

  void succeeded() {
    size = Math.min(MOST, size + (congested ? 1 / size : 1));
  }

  void lost() {
    size = 1;
    congested = true;
  }
}
