package dev.rouse.soak;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Rouse on one platform, and what can be done to it there. */
public interface Site {
  /** A running Rouse. */
  record Server(String name, long pid, URI admin) {}

  /** Happens every period, or once in a phase that is shorter. */
  record Fault(String name, Duration period, Action action) {}

  interface Action {
    void run() throws Exception;
  }

  /** Every traffic port of every proxy. */
  List<Entrance> doors();

  List<Server> servers();

  /** The file in which apps note each request that reaches them. */
  Path receipts();

  /** The fields of a container, in flow style, that run an {@link dev.rouse.harness.EchoApp}. */
  String container(String app);

  /** Creates or rewrites the objects of that name. */
  void apply(String name, String yaml) throws IOException;

  void removeRoute(String name);

  /** Kills a replica, named as it names itself, unless it has gone already. */
  void kill(String replica) throws InterruptedException;

  /** Traffic beside the mix of plain requests, each kind repeated by a client of its own. */
  default List<Conversation> conversations() {
    return List.of();
  }

  /** Faults of this platform alone. */
  List<Fault> faults();
}
