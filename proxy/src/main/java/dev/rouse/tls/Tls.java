package dev.rouse.tls;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.lifecycle.Threads;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.transport.Loops;
import dev.rouse.transport.SocketTransport;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProtocols;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.SSLEngine;

/** Makes the TLS handlers of connections, with certificates that it keeps current. */
public final class Tls implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Tls.class.getName());

  private final CertificateWatch certificates;
  private final TlsContexts contexts;
  private final ScheduledExecutorService watcher = Threads.timer("certificates");

  /** For the arithmetic of the JDK's handshakes, and for verifying backends. */
  private final ExecutorService handshakes = Threads.pool("tls", 2);

  /** Throws with one line for the operator if a certificate or a setting is unusable. */
  public Tls(Settings settings, LiveRoutes routes) throws IOException {
    this(settings, routes, true);
  }

  /** The same, but with the JDK's TLS unless BoringSSL is both allowed and at hand. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
  public Tls(Settings settings, LiveRoutes routes, boolean allowNative) throws IOException {
    Algorithms algorithms = new Algorithms(settings);
    certificates = new CertificateWatch(settings, routes);
    contexts =
        new TlsContexts(
            algorithms,
            new Keys(certificates),
            new BackendTrust(certificates, settings.get(TlsSettings.SKIP_VERIFY)),
            allowNative);
    if (settings.get(TlsSettings.ENABLED)) {
      contexts.forClients();
    }
    watcher.scheduleWithFixedDelay(this::refresh, 1, 1, TimeUnit.SECONDS);
  }

  /** The name of the library that does the work. Asking loads it. */
  public String library() {
    return contexts.isNative() ? "BoringSSL" : "the JDK's TLS";
  }

  /** Serves TLS on a connection that was just accepted. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed handshake closes the connection.
  public SslHandler fromClient() {
    if (contexts.isNative()) {
      return untimed(contexts.forClients().newHandler(Loops.BUFFERS));
    }
    SslHandler handler = contexts.forClients().newHandler(Loops.BUFFERS, handshakes);
    SSLEngine engine = handler.engine();
    var parameters = engine.getSSLParameters();
    parameters.setUseCipherSuitesOrder(true);
    engine.setSSLParameters(parameters);
    handler.handshakeFuture().addListener(done -> refuseRenegotiation(engine));
    return untimed(handler);
  }

  /** Speaks TLS to a backend, which must prove that it has the name. */
  public SslHandler toBackend(String name, int port, boolean offerHttp2) {
    SslContext context = contexts.forBackends(offerHttp2);
    return untimed(context.newHandler(Loops.BUFFERS, name, port, handshakes));
  }

  /** Why a handshake with a backend failed. */
  public static String describe(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BackendTrust.UntrustedException) {
        return String.valueOf(cause.getMessage());
      }
    }
    return SocketTransport.describe(failure);
  }

  @Override
  public void close() {
    watcher.shutdownNow();
    handshakes.shutdownNow();
    contexts.close();
  }

  /** The connection has a timeout of its own. */
  private static SslHandler untimed(SslHandler handler) {
    handler.setHandshakeTimeoutMillis(0);
    return handler;
  }

  /** The JDK's own switch is for the whole JVM. With no suite, another handshake cannot succeed. */
  private static void refuseRenegotiation(SSLEngine engine) {
    if (engine.getSession().getProtocol().equals(SslProtocols.TLS_v1_2)) {
      engine.setEnabledCipherSuites(new String[0]);
    }
  }

  private void refresh() {
    try {
      certificates.refresh();
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "The certificates could not be refreshed", e);
    }
  }
}
