package dev.rouse.backend;

import dev.rouse.admission.Forward;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.wire.Loop;
import dev.rouse.wire.Loops;
import java.util.List;

/** Where requests get their connections to replicas. */
public final class Backends {
  private final List<Pools> byLoop;

  public Backends(Loops loops, Tls tls, Settings settings) {
    Resolver resolver = new Resolver();
    int count = loops.all().size();
    byLoop =
        loops.all().stream().map(loop -> new Pools(loop, count, resolver, tls, settings)).toList();
  }

  /** Answers the booking on its loop: within this call if a connection is at hand. */
  public void book(Loop loop, Forward forward, Protocol protocol, Booking booking) {
    byLoop.get(loop.index()).book(forward, protocol, booking);
  }
}
