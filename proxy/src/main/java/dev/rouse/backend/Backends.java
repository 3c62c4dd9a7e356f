package dev.rouse.backend;

import dev.rouse.admission.Forward;
import dev.rouse.settings.Settings;
import dev.rouse.tls.Tls;
import dev.rouse.transport.Loop;
import dev.rouse.transport.Loops;
import java.util.List;

/** Where requests get their connections to replicas. */
public final class Backends {
  private final List<LoopPools> byLoop;

  public Backends(Loops loops, Tls tls, Settings settings) {
    Resolver resolver = new Resolver();
    int count = loops.all().size();
    byLoop =
        loops.all().stream()
            .map(loop -> new LoopPools(loop, count, resolver, tls, settings))
            .toList();
  }

  /** The loop's connections to the replica of that attempt. */
  public ConnectionPool poolFor(Loop loop, Forward forward, Protocol protocol) {
    return byLoop.get(loop.index()).poolFor(forward, protocol);
  }
}
