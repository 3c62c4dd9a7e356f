package dev.rouse.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.headers.Framing;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BodyDecoderTest {
  @Property(seed = "1")
  void findsTheSameBodyHoweverItsBytesArrive(
      @ForAll @Size(max = 8) List<@Size(min = 1, max = 40) byte[]> chunks,
      @ForAll @IntRange(min = 1, max = 50) int step)
      throws IOException {
    StringBuilder body = new StringBuilder();
    StringBuilder wire = new StringBuilder();
    for (byte[] chunk : chunks) {
      String text = new String(chunk, ISO_8859_1);
      body.append(text);
      wire.append("%X;a=b\r\n%s\r\n".formatted(chunk.length, text));
    }
    ByteBuffer input = bytes(wire + "0\r\nSum: 1 \r\n\r\nNEXT").limit(0);
    BodyDecoder decoder = new BodyDecoder(Framing.STREAMED);
    StringBuilder decoded = new StringBuilder();
    while (!decoder.isEnded() && input.limit() < input.capacity()) {
      decoded.append(
          decode(decoder, input.limit(Math.min(input.limit() + step, input.capacity()))));
    }

    assertThat(decoded).hasToString(body.toString());
    assertThat(decoder.trailers().all("Sum")).containsExactly("1");
    assertThat(ISO_8859_1.decode(input.limit(input.capacity())).toString()).isEqualTo("NEXT");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\r\n",
        " 1\r\n",
        "0x1\r\n",
        "-1\r\n",
        "1 2\r\n",
        "1\n",
        "1;\r;\r\n",
        "10000000000000001\r\n",
        "1\r\nab\r\n",
        "1\r\na\n",
        "0\r\nGET / HTTP/1.1\r\n",
        "0\r\n folded: 1\r\n"
      })
  void refusesMalformedChunks(String wire) {
    assertThatThrownBy(() -> decode(new BodyDecoder(Framing.STREAMED), bytes(wire)))
        .isInstanceOf(ProtocolException.class);
  }

  @Test
  void boundsSizeLinesAndTrailers() {
    for (String wire : List.of("1;" + "x".repeat(5000), "0\r\n" + "A: 1\r\n".repeat(11_000))) {
      assertThatThrownBy(() -> decode(new BodyDecoder(Framing.STREAMED), bytes(wire)))
          .hasMessageContaining("too long");
    }
  }

  @Test
  void onlyABodyWithoutFramingMayEndWithItsConnection() throws IOException {
    BodyDecoder unframed = new BodyDecoder(Framing.UNTIL_CLOSE);
    unframed.endOfInput();

    assertThat(unframed.isEnded()).isTrue();
    assertThatThrownBy(new BodyDecoder(1)::endOfInput).isInstanceOf(EOFException.class);
    assertThatThrownBy(new BodyDecoder(Framing.STREAMED)::endOfInput)
        .isInstanceOf(EOFException.class);
  }

  static ByteBuffer bytes(String text) {
    return ByteBuffer.wrap(text.getBytes(ISO_8859_1));
  }

  private static String decode(BodyDecoder decoder, ByteBuffer input) throws IOException {
    StringBuilder text = new StringBuilder();
    for (ByteBuffer piece = decoder.decode(input); piece != null; piece = decoder.decode(input)) {
      text.append(ISO_8859_1.decode(piece));
    }
    return text.toString();
  }
}
