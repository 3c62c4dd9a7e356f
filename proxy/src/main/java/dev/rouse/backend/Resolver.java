package dev.rouse.backend;

import dev.rouse.endpoints.Address;
import dev.rouse.lifecycle.Threads;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Looks names up away from the loops. Requests for one name share one look-up and one thread. */
final class Resolver {
  private final Map<Address, CompletableFuture<List<InetSocketAddress>>> pending =
      new ConcurrentHashMap<>();
  private final Executor threads = Executors.newCachedThreadPool(Threads.named("dns"));

  /** All that a replica's addresses stand for, in their order. Already complete without a name. */
  CompletableFuture<List<InetSocketAddress>> resolve(List<Address> addresses) {
    return addresses.stream()
        .map(this::resolve)
        .reduce(
            (some, more) ->
                some.thenCombine(more, (a, b) -> Stream.concat(a.stream(), b.stream()).toList()))
        .orElseThrow();
  }

  /** The JVM caches the answers for names. */
  private CompletableFuture<List<InetSocketAddress>> resolve(Address address) {
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(address.host());
    if (literal != null) {
      return CompletableFuture.completedFuture(
          List.of(new InetSocketAddress(literal, address.port())));
    }
    CompletableFuture<List<InetSocketAddress>> answer = new CompletableFuture<>();
    var earlier = pending.putIfAbsent(address, answer);
    if (earlier != null) {
      return earlier;
    }
    threads.execute(
        () -> {
          lookUp(address, answer);
          pending.remove(address);
        });
    return answer;
  }

  private static void lookUp(Address address, CompletableFuture<List<InetSocketAddress>> answer) {
    try {
      answer.complete(
          Stream.of(InetAddress.getAllByName(address.host()))
              .map(found -> new InetSocketAddress(found, address.port()))
              .toList());
    } catch (UnknownHostException e) {
      answer.completeExceptionally(e);
    }
  }
}
