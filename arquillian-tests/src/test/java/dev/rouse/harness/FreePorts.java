package dev.rouse.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/** Hands out ports below the ephemeral range, where no outgoing connection can take them. */
public final class FreePorts {
  private static final int COUNT = 11_000;

  /** Each of the two test JVMs has a range, as a port looks free until its server has started. */
  private static final int FIRST = 10_000 + Integer.getInteger("rouse.fork", 0) % 2 * COUNT;

  /** Starts at random, so that builds running side by side keep apart. */
  private static final AtomicInteger NEXT = new AtomicInteger(new Random().nextInt(COUNT));

  private FreePorts() {}

  public static int next() {
    for (int tries = 0; tries < COUNT; tries++) {
      int port = FIRST + NEXT.getAndIncrement() % COUNT;
      if (isFree(port)) {
        return port;
      }
    }
    throw new IllegalStateException("No port is free");
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
