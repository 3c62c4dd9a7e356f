package dev.rouse.tls;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.lifecycle.Threads;
import dev.rouse.settings.Settings;
import dev.rouse.settings.TlsSettings;
import io.undertow.connector.ByteBufferPool;
import io.undertow.protocols.ssl.UndertowXnioSsl;
import io.undertow.server.DefaultByteBufferPool;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.ssl.SslConnection;

/** Puts TLS on connections, with certificates that it keeps current. */
public final class Tls implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Tls.class.getName());
  private static final String[] BOTH_PROTOCOLS = {"h2", "http/1.1"};
  private static final String[] HTTP_1 = {"http/1.1"};

  /** A whole record of 16 KiB, with its header and padding. */
  private static final int RECORD_BUFFER = 17 * 1024;

  private final Algorithms algorithms;
  private final CertificateWatch certificates;
  private final BackendTrust trust;
  private final ByteBufferPool buffers = new DefaultByteBufferPool(true, RECORD_BUFFER, 256, 8);
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(Threads.named("certificates"));
  private @Nullable SSLContext context;

  /** Throws with one line for the operator if a certificate or a setting is unusable. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
  public Tls(Settings settings, LiveRoutes routes) throws IOException {
    algorithms = new Algorithms(settings);
    certificates = new CertificateWatch(settings, routes);
    trust = new BackendTrust(certificates, settings.get(TlsSettings.SKIP_VERIFY));
    if (settings.get(TlsSettings.ENABLED) || !settings.get(TlsSettings.CIPHER_SUITES).isEmpty()) {
      algorithms.check(context());
    }
    watcher.scheduleWithFixedDelay(this::refresh, 1, 1, TimeUnit.SECONDS);
  }

  /** Serves TLS on a connection that was just accepted. */
  public SslConnection fromClient(StreamConnection connection) {
    SslConnection secure = wrap(connection, OptionMap.EMPTY, false);
    configure(secure, parameters -> parameters.setUseCipherSuitesOrder(true));
    // Java would refuse a client that offers neither, where going on without ALPN serves it.
    engine(secure)
        .setHandshakeApplicationProtocolSelector(
            (engine, offered) ->
                Arrays.stream(BOTH_PROTOCOLS).filter(offered::contains).findFirst().orElse(""));
    return secure;
  }

  /** Speaks TLS to a backend, which must prove that it has the name. */
  public SslConnection toBackend(StreamConnection connection, String name, boolean offerHttp2) {
    SslConnection secure =
        wrap(connection, OptionMap.create(Options.SSL_PEER_HOST_NAME, name), true);
    configure(
        secure,
        parameters -> {
          parameters.setEndpointIdentificationAlgorithm("HTTPS");
          parameters.setApplicationProtocols(offerHttp2 ? BOTH_PROTOCOLS : HTTP_1);
        });
    return secure;
  }

  /** Whether the handshake has settled on HTTP/2. */
  public static boolean choseHttp2(SslConnection connection) {
    return "h2".equals(engine(connection).getApplicationProtocol());
  }

  /** Why a handshake with a backend ended early, if its certificate was the reason. */
  public Optional<String> refusal(SslConnection connection) {
    return trust.refusal(engine(connection));
  }

  @Override
  public void close() {
    watcher.shutdownNow();
  }

  private SslConnection wrap(StreamConnection connection, OptionMap options, boolean client) {
    // Given the worker itself, Undertow would do a handshake's arithmetic on the loop.
    Executor handshakes = task -> connection.getWorker().execute(task);
    return new UndertowXnioSsl(
            connection.getWorker().getXnio(), OptionMap.EMPTY, buffers, context(), handshakes)
        .wrapExistingConnection(connection, options, client);
  }

  private void configure(SslConnection connection, Consumer<SSLParameters> change) {
    SSLParameters parameters = engine(connection).getSSLParameters();
    algorithms.applyTo(parameters);
    change.accept(parameters);
    engine(connection).setSSLParameters(parameters);
  }

  private static SSLEngine engine(SslConnection connection) {
    return UndertowXnioSsl.getSslEngine(connection);
  }

  private synchronized SSLContext context() {
    if (context == null) {
      try {
        SSLContext created = SSLContext.getInstance("TLS");
        created.init(new KeyManager[] {new Keys(certificates)}, new TrustManager[] {trust}, null);
        context = created;
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("This Java has no TLS", e);
      }
    }
    return context;
  }

  private void refresh() {
    try {
      certificates.refresh();
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "The certificates could not be refreshed", e);
    }
  }
}
