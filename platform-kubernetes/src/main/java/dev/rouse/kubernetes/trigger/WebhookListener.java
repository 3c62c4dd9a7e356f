package dev.rouse.kubernetes.trigger;

import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.handlers.RequestLimitingHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.xnio.IoUtils;
import org.xnio.XnioExecutor;

/** An HTTPS listener that bounds the size, the number and the time of its requests. */
final class WebhookListener implements AutoCloseable {
  /** A review holds the object twice, and the API server takes none above 3 MiB. */
  static final int MAX_BODY_BYTES = 7 << 20;

  /** Bodies in memory at once. */
  static final int MAX_ACTIVE = 4;

  /** Requests that wait for their turn. More get 503. */
  private static final int MAX_WAITING = 1024;

  /** Longer than the API server keeps an idle connection, so it never sends into a closing one. */
  private static final int IDLE_MILLIS = 120_000;

  private final Undertow undertow;

  /** A client gets {@code timeout} for its headers, and as long again for the rest. */
  WebhookListener(InetSocketAddress address, SSLContext tls, HttpHandler handler, Duration timeout)
      throws IOException {
    HttpHandler timed =
        exchange -> {
          closeAfter(timeout, exchange);
          handler.handleRequest(exchange);
        };
    undertow =
        Undertow.builder()
            .setIoThreads(1)
            .setWorkerThreads(MAX_ACTIVE)
            .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, (long) MAX_BODY_BYTES)
            .setServerOption(UndertowOptions.NO_REQUEST_TIMEOUT, IDLE_MILLIS)
            .setServerOption(UndertowOptions.REQUEST_PARSE_TIMEOUT, (int) timeout.toMillis())
            .addHttpsListener(address.getPort(), address.getHostString(), tls)
            .setHandler(new RequestLimitingHandler(MAX_ACTIVE, MAX_WAITING, timed))
            .build();
    try {
      undertow.start();
    } catch (RuntimeException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e;
    }
  }

  int port() {
    return ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort();
  }

  /** For new connections. The open ones go on. */
  void use(SSLContext tls) {
    undertow.getListenerInfo().get(0).setSslContext(tls);
  }

  @Override
  public void close() {
    undertow.stop();
  }

  private static void closeAfter(Duration timeout, HttpServerExchange exchange) {
    Runnable close = () -> IoUtils.safeClose(exchange.getConnection());
    XnioExecutor.Key timer =
        exchange.getIoThread().executeAfter(close, timeout.toMillis(), TimeUnit.MILLISECONDS);
    exchange.addExchangeCompleteListener(
        (ended, next) -> {
          timer.remove();
          next.proceed();
        });
  }
}
