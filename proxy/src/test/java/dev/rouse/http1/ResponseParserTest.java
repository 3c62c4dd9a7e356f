package dev.rouse.http1;

import static dev.rouse.http1.BodyDecoderTest.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.headers.ResponseHead;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResponseParserTest {
  private static final String HEAD =
      "HTTP/1.1 299 All Fine\r\nA:  x  y\t\r\nb:\r\nContent-Length: 2\r\n\r\n";

  private final ResponseParser parser = new ResponseParser();

  @Test
  void takesNothingUntilTheHeadIsWholeAndThenNoMore() throws IOException {
    ByteBuffer input = bytes(HEAD + "ok");
    for (int arrived = 0; arrived < HEAD.length(); arrived++) {
      assertThat(parser.parse(input.limit(arrived), "GET")).isNull();
    }
    ResponseHead head = parser.parse(input.limit(input.capacity()), "GET");

    assertThat(
            List.of(
                head.status(), head.reason(), head.fields().first("a"), head.fields().first("B")))
        .containsExactly(299, "All Fine", "x  y", "");
    assertThat(input.remaining()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "GET,  'HTTP/1.1 200\nContent-Length: 5', 5, true",
    "GET,  'HTTP/1.1 200 OK\nContent-Length: 5\nConnection: a, Close', 5, false",
    "GET,  'HTTP/1.0 200 OK\nContent-Length: 5', 5, false",
    "GET,  'HTTP/1.0 200 OK\nContent-Length: 5\nConnection: Keep-Alive', 5, true",
    "GET,  'HTTP/1.1 200 OK\nContent-Length: 5\nContent-Length: 5', 5, false",
    "GET,  'HTTP/1.1 200 OK\nContent-Length: 5\nTransfer-Encoding: chunked', -1, false",
    "GET,  'HTTP/1.1 200 OK', -2, false",
    "GET,  'HTTP/1.1 101 Switching', -2, false",
    "GET,  'HTTP/1.1 204 None', 0, true",
    "HEAD, 'HTTP/1.1 200 OK\nTransfer-Encoding: chunked', 0, true"
  })
  void findsTheBodysLength(String method, String head, long length, boolean persistent)
      throws IOException {
    assertThat(parser.parse(bytes(head + "\n\n"), method).bodyLength()).isEqualTo(length);
    assertThat(parser.isPersistent()).isEqualTo(persistent);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "HTTP/1.1 20",
        "HTTP/1.1 2000",
        "HTTP/1.1 099 Low",
        "HTTP/2.0 200 OK",
        "HTTP/1.1 200 a\rb",
        "HTTP/1.1 200 OK\r\nA : 1",
        "HTTP/1.1 200 OK\r\nA: 1\r\n 2",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip"
      })
  void refusesAMalformedHead(String head) {
    assertThatThrownBy(() -> parser.parse(bytes(head + "\r\n\r\n"), "GET"))
        .isInstanceOf(ProtocolException.class);
  }

  @Test
  void boundsTheHead() {
    assertThatThrownBy(() -> parser.parse(bytes("x".repeat(65_537)), "GET"))
        .hasMessageContaining("64 KiB");
  }

  @Property(seed = "1", tries = 1000)
  void noDamageGetsALineBreakPastIt(@ForAll @IntRange(max = 55) int at, @ForAll byte damage) {
    ResponseHead head;
    try {
      head = parser.parse(bytes(HEAD + "\r\n\r\n").put(at, damage), "GET");
    } catch (ProtocolException e) {
      return;
    }
    assertThat(head.status()).isBetween(100, 999);
    assertThat(head.reason()).doesNotContain("\r", "\n", "\0");
    for (int line = 0; line < head.fields().size(); line++) {
      assertThat(head.fields().name(line) + head.fields().value(line))
          .doesNotContain("\r", "\n", "\0");
    }
  }
}
