package dev.rouse.process;

import dev.rouse.lifecycle.Lifecycle;
import dev.rouse.lifecycle.StartException;
import java.lang.reflect.Proxy;
import java.util.List;

/**
 * Drains on SIGTERM and Ctrl-C; a second signal cuts the drain short. A shutdown hook would be too
 * late, as Liberty's own closes the servlet's port and stops the timers that held requests need.
 */
public final class StopSignals {
  private final Thread drain;
  private boolean signalled;

  private StopSignals(Lifecycle lifecycle) {
    drain =
        new Thread(
            () -> {
              lifecycle.shutDown();
              // Nothing of value is left, and Liberty would take seconds more to stop.
              Runtime.getRuntime().halt(0);
            },
            "rouse-shutdown");
  }

  /** By reflection, because javac warns of any mention of Signal, although it is supported. */
  public static void install(Lifecycle lifecycle) {
    StopSignals signals = new StopSignals(lifecycle);
    try {
      ClassLoader jdk = ClassLoader.getPlatformClassLoader();
      Class<?> signal = jdk.loadClass("sun.misc.Signal");
      Class<?> handlerType = jdk.loadClass("sun.misc.SignalHandler");
      Object handler =
          Proxy.newProxyInstance(
              jdk,
              new Class<?>[] {handlerType},
              (proxy, method, arguments) -> {
                signals.received();
                return null;
              });
      for (String name : List.of("TERM", "INT", "HUP")) {
        signal
            .getMethod("handle", signal, handlerType)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
      }
    } catch (ReflectiveOperationException e) {
      throw new StartException("This Java lacks the module jdk.unsupported. Use a full JRE.", e);
    }
  }

  private synchronized void received() {
    if (signalled) {
      drain.interrupt();
    } else {
      signalled = true;
      drain.start();
    }
  }
}
