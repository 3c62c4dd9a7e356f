package dev.rouse.endpoints;

import dev.rouse.route.ObjectKey;
import dev.rouse.route.ServicePort;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * The Services that the platform has reported. Its lock guards the bookkeeping alone: requests read
 * the {@link Backend} snapshots, and listeners are called outside it.
 */
@Singleton
public final class Services {
  private final boolean direct;
  private final Map<ObjectKey, ServiceReplicas> services = new HashMap<>();
  private final Set<Replica> draining = ConcurrentHashMap.newKeySet();
  private final List<Consumer<ObjectKey>> listeners = new CopyOnWriteArrayList<>();

  @Inject
  public Services(Settings settings) {
    this(settings.get(ProxySettings.DIRECT_POD_ROUTING));
  }

  /** With direct routing pods are dialled; without it, the Service's own address is. */
  public Services(boolean direct) {
    this.direct = direct;
  }

  /** Adds or replaces a Service. On return, no new request goes to an endpoint that it lost. */
  public void put(Service service) {
    List<Replica> gone = List.of();
    synchronized (this) {
      ServiceReplicas known =
          services.putIfAbsent(service.key(), new ServiceReplicas(service, direct));
      if (known != null) {
        if (known.service().equals(service)) {
          return;
        }
        gone = known.update(service);
      }
    }
    changed(service.key(), gone);
  }

  /** Forgets a Service. */
  public void remove(ObjectKey key) {
    List<Replica> gone;
    synchronized (this) {
      ServiceReplicas known = services.remove(key);
      if (known == null) {
        return;
      }
      gone = known.update(new Service(key, List.of(), null, List.of()));
    }
    changed(key, gone);
  }

  /** The ready replicas behind a port; empty if the port cannot be resolved. */
  public Optional<Backend> target(String namespace, ServicePort port) {
    return backend(namespace, port, false);
  }

  /** As {@link #target}, but with no ready endpoint the Service's own address is still tried. */
  public Optional<Backend> fallback(String namespace, ServicePort port) {
    return backend(namespace, port, true);
  }

  /** Completes once an address that has left its Services has no request open. */
  public CompletableFuture<Void> whenDrained(Address address) {
    return CompletableFuture.allOf(
        draining.stream()
            .filter(replica -> replica.addresses().contains(address))
            .map(Replica::drained)
            .toArray(CompletableFuture<?>[]::new));
  }

  /** Calls the listener, on the platform's thread, with the key of each Service that changes. */
  public void onChange(Consumer<ObjectKey> listener) {
    listeners.add(listener);
  }

  private synchronized Optional<Backend> backend(
      String namespace, ServicePort port, boolean evenIfUnready) {
    ObjectKey key = new ObjectKey(namespace, port.service());
    ServiceReplicas known = services.get(key);
    if (known != null) {
      return known.backend(port, evenIfUnready);
    }
    // A Service that is yet to be created is only unready, but a port's name needs it.
    return port instanceof ServicePort.Numbered
        ? Optional.of(new Backend(Backend.serverNameOf(key), "", List.of(), 1))
        : Optional.empty();
  }

  private void changed(ObjectKey key, List<Replica> gone) {
    listeners.forEach(listener -> listener.accept(key));
    draining.removeIf(replica -> replica.drained().isDone());
    draining.addAll(gone);
    gone.forEach(Replica::retire);
  }
}
