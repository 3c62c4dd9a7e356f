package dev.rouse.tls;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.lifecycle.Threads;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import dev.rouse.transport.Loops;
import dev.rouse.transport.SocketTransport;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.ReferenceCountedOpenSslEngine;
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
import org.jspecify.annotations.Nullable;

/** Makes the TLS handlers of connections, with certificates that it keeps current. */
public final class Tls implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Tls.class.getName());

  private final CertificateWatch certificates;
  private final TlsContexts contexts;
  private final ScheduledExecutorService watcher = Threads.timer("certificates");

  /** For the arithmetic of the JDK's handshakes, and for verifying backends. */
  private final ExecutorService handshakes = Threads.pool("tls", 2);

  private final Algorithms algorithms;
  private volatile @Nullable TlsLibrary library;

  /** Throws with one line for the operator if a certificate or a setting is unusable. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
  public Tls(Settings settings, LiveRoutes routes) throws IOException {
    algorithms = new Algorithms(settings);
    certificates = new CertificateWatch(settings, routes);
    contexts =
        new TlsContexts(
            algorithms,
            new Keys(certificates),
            new BackendTrust(certificates, settings.get(TlsSettings.SKIP_VERIFY)));
    if (settings.get(TlsSettings.ENABLED)) {
      library = choose();
      contexts.forClients(library());
    }
    watcher.scheduleWithFixedDelay(this::refresh, 1, 1, TimeUnit.SECONDS);
  }

  /** The library for new connections. The first call loads it. */
  public TlsLibrary library() {
    TlsLibrary known = library;
    return known != null ? known : chooseAndTell();
  }

  /** Serves TLS on a connection that was just accepted. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed handshake closes the connection.
  public SslHandler fromClient() {
    if (library() == TlsLibrary.BORINGSSL) {
      return untimed(contexts.forClients(TlsLibrary.BORINGSSL).newHandler(Loops.BUFFERS));
    }
    SslHandler handler = contexts.forClients(TlsLibrary.JDK).newHandler(Loops.BUFFERS, handshakes);
    SSLEngine engine = handler.engine();
    var parameters = engine.getSSLParameters();
    parameters.setUseCipherSuitesOrder(true);
    engine.setSSLParameters(parameters);
    handler.handshakeFuture().addListener(done -> refuseRenegotiation(engine));
    return untimed(handler);
  }

  /** Speaks TLS to a backend, which must prove that it has the name. */
  public SslHandler toBackend(TlsLibrary with, String name, int port, boolean offerHttp2) {
    SslContext context = contexts.forBackends(with, offerHttp2);
    return untimed(context.newHandler(Loops.BUFFERS, name, port, handshakes));
  }

  /** Why a handshake with a backend failed. */
  public static String describe(Throwable failure) {
    Throwable untrusted = untrusted(failure);
    return untrusted != null
        ? String.valueOf(untrusted.getMessage())
        : SocketTransport.describe(failure);
  }

  /** Whether the JDK's TLS, which knows more algorithms, might succeed with that backend. */
  public static boolean isWorthAnotherLibrary(SslHandler failed, Throwable failure) {
    return failed.engine() instanceof ReferenceCountedOpenSslEngine && untrusted(failure) == null;
  }

  @Override
  public void close() {
    watcher.shutdownNow();
    handshakes.shutdownNow();
    contexts.close();
  }

  private static @Nullable Throwable untrusted(@Nullable Throwable failure) {
    return failure == null || failure instanceof BackendTrust.UntrustedException
        ? failure
        : untrusted(failure.getCause());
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

  private TlsLibrary choose() {
    return certificates.get().onlyRsaAndEc()
            && OpenSsl.isAvailable()
            && algorithms.areAllInBoringSsl()
        ? TlsLibrary.BORINGSSL
        : TlsLibrary.JDK;
  }

  private synchronized TlsLibrary chooseAndTell() {
    TlsLibrary chosen = choose();
    if (chosen != library) {
      library = chosen;
      String why =
          certificates.get().onlyRsaAndEc()
              ? ""
              : ", since a certificate's key is neither RSA nor ECDSA";
      LOG.info("New TLS connections use " + chosen + why + ".");
    }
    return chosen;
  }

  private void refresh() {
    try {
      certificates.refresh();
      if (library != null) {
        chooseAndTell();
      }
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "The certificates could not be refreshed", e);
    }
  }
}
