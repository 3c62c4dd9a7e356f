package dev.rouse.transport;

/** The client's or the replica's side of one request: a body each way, and the memory for them. */
public interface Peer extends Source, Sink {
  /** What it keeps however the bodies flow, such as its connection. */
  long fixedBytes();

  /** What waits to be read from it, or to be sent to it. */
  long bufferedBytes();
}
