package dev.rouse.backend;

import dev.rouse.lifecycle.Threads;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;

/** Looks names up away from the loops. Requests for one name share one look-up and one thread. */
final class Resolver {
  private static final Pattern LITERAL = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|.*:.*");

  private final Map<String, CompletableFuture<List<InetAddress>>> pending =
      new ConcurrentHashMap<>();
  private final Executor threads = Executors.newCachedThreadPool(Threads.named("dns"));

  /** Already complete for an IP address. The JVM caches the answers for names. */
  CompletableFuture<List<InetAddress>> resolve(String host) {
    CompletableFuture<List<InetAddress>> answer = new CompletableFuture<>();
    if (LITERAL.matcher(host).matches()) {
      lookUp(host, answer);
      return answer;
    }
    CompletableFuture<List<InetAddress>> earlier = pending.putIfAbsent(host, answer);
    if (earlier != null) {
      return earlier;
    }
    threads.execute(
        () -> {
          lookUp(host, answer);
          pending.remove(host);
        });
    return answer;
  }

  private static void lookUp(String host, CompletableFuture<List<InetAddress>> answer) {
    try {
      answer.complete(List.of(InetAddress.getAllByName(host)));
    } catch (UnknownHostException e) {
      answer.completeExceptionally(e);
    }
  }
}
