package dev.rouse.tls;

import dev.rouse.lifecycle.StartException;
import dev.rouse.transport.SocketTransport;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectedListenerFailureBehavior;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectorFailureBehavior;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.OpenSslCachingX509KeyManagerFactory;
import io.netty.handler.ssl.OpenSslContextOption;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.ReferenceCountUtil;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.KeyManagerFactorySpi;
import javax.net.ssl.ManagerFactoryParameters;
import javax.net.ssl.SSLException;

/** Netty's TLS contexts. Each is made when first needed, so a proxy without TLS loads none. */
final class TlsContexts {
  /** The sessions that are kept for resumption, of about 2 KiB each, in each context. */
  private static final int SESSIONS = 1024;

  private enum Purpose {
    CLIENTS,
    BACKENDS,
    HTTP1_BACKENDS
  }

  private record Key(Purpose purpose, TlsLibrary library) {}

  private final Algorithms algorithms;
  private final Keys keys;
  private final BackendTrust trust;
  private final Map<Key, SslContext> contexts = new ConcurrentHashMap<>();

  TlsContexts(Algorithms algorithms, Keys keys, BackendTrust trust) {
    this.algorithms = algorithms;
    this.keys = keys;
    this.trust = trust;
  }

  SslContext forClients(TlsLibrary library) {
    return contexts.computeIfAbsent(new Key(Purpose.CLIENTS, library), this::create);
  }

  SslContext forBackends(TlsLibrary library, boolean offerHttp2) {
    Purpose purpose = offerHttp2 ? Purpose.BACKENDS : Purpose.HTTP1_BACKENDS;
    return contexts.computeIfAbsent(new Key(purpose, library), this::create);
  }

  void close() {
    contexts.values().forEach(ReferenceCountUtil::release);
    contexts.clear();
  }

  private SslContext create(Key key) {
    Purpose purpose = key.purpose();
    boolean boring = key.library() == TlsLibrary.BORINGSSL;
    SslContextBuilder builder =
        purpose == Purpose.CLIENTS
            ? SslContextBuilder.forServer(keyFactory())
                .option(OpenSslContextOption.USE_TASKS, false)
            : SslContextBuilder.forClient()
                .keyManager(keyFactory())
                .endpointIdentificationAlgorithm("HTTPS");
    List<String> protocols =
        purpose == Purpose.HTTP1_BACKENDS
            ? List.of(ApplicationProtocolNames.HTTP_1_1)
            : List.of(ApplicationProtocolNames.HTTP_2, ApplicationProtocolNames.HTTP_1_1);
    try {
      return builder
          .sslProvider(boring ? SslProvider.OPENSSL_REFCNT : SslProvider.JDK)
          .trustManager(trust)
          .protocols(algorithms.versions())
          .ciphers(algorithms.suites(boring))
          .sessionCacheSize(SESSIONS)
          .applicationProtocolConfig(
              new ApplicationProtocolConfig(
                  ApplicationProtocolConfig.Protocol.ALPN,
                  SelectorFailureBehavior.NO_ADVERTISE,
                  SelectedListenerFailureBehavior.ACCEPT,
                  protocols))
          .build();
    } catch (SSLException e) {
      throw new StartException("TLS cannot be set up: " + SocketTransport.describe(e), e);
    }
  }

  /**
   * Netty keeps BoringSSL's form of each key only for a factory. Without, it parses it each time.
   */
  private KeyManagerFactory keyFactory() {
    KeyManagerFactorySpi fixed =
        new KeyManagerFactorySpi() {
          @Override
          protected void engineInit(KeyStore store, char[] password) {}

          @Override
          protected void engineInit(ManagerFactoryParameters parameters) {}

          @Override
          protected KeyManager[] engineGetKeyManagers() {
            return new KeyManager[] {keys};
          }
        };
    return new OpenSslCachingX509KeyManagerFactory(new KeyManagerFactory(fixed, null, "Rouse") {});
  }
}
