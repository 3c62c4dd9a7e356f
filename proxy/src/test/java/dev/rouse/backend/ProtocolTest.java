package dev.rouse.backend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolTest {
  @ParameterizedTest
  @CsvSource({
    "'', HTTP1, TLS, HTTP1",
    "http, HTTP1, HTTP1, HTTP1",
    "kubernetes.io/ws, HTTP1, HTTP1, HTTP1",
    "kubernetes.io/h2c, H2C, H2C, HTTP1",
    "h2c, H2C, H2C, HTTP1",
    "http2, H2C, H2C, HTTP1",
    "grpc, H2C, H2C, HTTP1",
    "HTTPS, TLS, TLS, TLS_HTTP1",
    "tls, TLS, TLS, TLS_HTTP1",
    "https, TLS, TLS, TLS_HTTP1",
    "kubernetes.io/wss, TLS, TLS, TLS_HTTP1",
    "grpcs, TLS, TLS, TLS_HTTP1"
  })
  void followsTheAppProtocol(
      String appProtocol, Protocol plain, Protocol overTls, Protocol upgrade) {
    assertThat(
            List.of(
                Protocol.of(appProtocol, false, false),
                Protocol.of(appProtocol, true, false),
                Protocol.of(appProtocol, false, true)))
        .containsExactly(plain, overTls, upgrade);
  }
}
