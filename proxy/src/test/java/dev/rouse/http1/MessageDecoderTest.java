package dev.rouse.http1;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.headers.ResponseHead;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessageDecoderTest {
  private static final String HEAD =
      "HTTP/1.1 299 All Fine\r\nA:  x  y\t\r\nb:\r\nContent-Length: 2\r\n\r\n";
  private static final String CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";
  private static final ChannelHandlerContext CONTEXT =
      new EmbeddedChannel(new ChannelInboundHandlerAdapter()).pipeline().firstContext();

  @Test
  void givesAHeadOnlyWhenItIsWholeAndTakesNoMore() throws IOException {
    MessageDecoder decoder = decoder();
    ByteBuf input = bytes(HEAD + "ok");
    for (int arrived = 0; arrived < HEAD.length(); arrived++) {
      assertThat(decoder.next(CONTEXT, input.writerIndex(arrived))).isNull();
    }
    var message = (MessageHead) decoder.next(CONTEXT, input.writerIndex(input.capacity()));
    ResponseHead head = ResponseHeads.of(message, "GET");

    assertThat(
            List.of(
                head.status(), head.reason(), head.fields().first("a"), head.fields().first("B")))
        .containsExactly(299, "All Fine", "x  y", "");
    assertThat(input.readableBytes()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "GET,  'HTTP/1.1 200\nContent-Length: 5', 5, true",
    "GET,  'HTTP/1.1 200 OK\nContent-Length: 5\nConnection: a, Close', 5, false",
    "GET,  'HTTP/1.0 200 OK\nContent-Length: 5', 5, false",
    "GET,  'HTTP/1.0 200 OK\nContent-Length: 5\nConnection: Keep-Alive', 5, true",
    "GET,  'HTTP/1.1 200 OK\nContent-Length: 5\nContent-Length: 5', 5, false",
    "GET,  'HTTP/1.1 200 OK\nContent-Length: 5\nTransfer-Encoding: chunked', -1, false",
    "GET,  'HTTP/1.1 200 OK\nConnection: close', -2, false",
    "GET,  'HTTP/1.1 101 Switching\nConnection: close', -2, false",
    "GET,  'HTTP/1.1 204 None', 0, true",
    "HEAD, 'HTTP/1.1 200 OK\nTransfer-Encoding: chunked', 0, true"
  })
  void findsTheBodysLength(String method, String head, long length, boolean persistent)
      throws IOException {
    MessageHead message = (MessageHead) decoder().next(CONTEXT, bytes(head + "\n\n"));

    assertThat(ResponseHeads.of(message, method).bodyLength()).isEqualTo(length);
    assertThat(message.isPersistent(message.part(0))).isEqualTo(persistent);
  }

  @ParameterizedTest
  @CsvSource({"'A : 1', 1", "'A: 1\r\n 2', 1 2"})
  void repairsASpaceBeforeTheColonAndAFoldedLine(String line, String value) throws IOException {
    assertThat(parse(bytes("HTTP/1.1 200 OK\r\n" + line + "\r\n\r\n")).fields().all("A"))
        .containsExactly(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hello",
        "HTTP/1.1 20",
        "HTTP/1.1 2000",
        "HTTP/1.1 099 Low",
        "HTTP/2.0 200 OK",
        "HTTP/1.1 200 a\rb",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip"
      })
  void refusesAMalformedHead(String head) {
    assertThatThrownBy(() -> parse(bytes(head + "\r\n\r\n"))).isInstanceOf(ProtocolException.class);
  }

  @Test
  void boundsHeadsSizeLinesAndTrailers() {
    String tooLong = "x".repeat(70_000);
    for (String wire :
        List.of(tooLong, CHUNKED + "1;" + tooLong, CHUNKED + "0\r\n" + "A: 1\r\n".repeat(20_000))) {
      assertThatThrownBy(() -> decodeBody(decoder(), bytes(wire), new StringBuilder()))
          .hasMessageContaining("64 KiB");
    }
  }

  @Property(seed = "1", tries = 1000)
  void noDamageGetsALineBreakPastIt(@ForAll @IntRange(max = 55) int at, @ForAll byte damage) {
    ResponseHead head;
    try {
      head = parse(bytes(HEAD + "\r\n\r\n").setByte(at, damage));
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

  @Property(seed = "1")
  void findsTheSameBodyHoweverItsBytesArrive(
      @ForAll @Size(max = 8) List<@Size(min = 1, max = 40) byte[]> chunks,
      @ForAll @IntRange(min = 1, max = 50) int step)
      throws IOException {
    StringBuilder body = new StringBuilder();
    StringBuilder wire = new StringBuilder(CHUNKED);
    for (byte[] chunk : chunks) {
      String text = new String(chunk, ISO_8859_1);
      body.append(text);
      wire.append("%X;a=b\r\n%s\r\n".formatted(chunk.length, text));
    }
    ByteBuf input = bytes(wire + "0\r\nSum: 1 \r\n\r\nNEXT").writerIndex(0);
    MessageDecoder decoder = decoder();
    StringBuilder decoded = new StringBuilder();
    LastHttpContent last = null;
    while (last == null && input.isWritable()) {
      input.writerIndex(Math.min(input.writerIndex() + step, input.capacity()));
      last = decodeBody(decoder, input, decoded);
    }

    assertThat(decoded).hasToString(body.toString());
    assertThat(last.trailingHeaders().getAll("Sum")).containsExactly("1");
    assertThat(input.writerIndex(input.capacity()).toString(ISO_8859_1)).isEqualTo("NEXT");
  }

  private static LastHttpContent decodeBody(
      MessageDecoder decoder, ByteBuf input, StringBuilder text) throws IOException {
    for (HttpObject next = decoder.next(CONTEXT, input);
        next != null;
        next = decoder.next(CONTEXT, input)) {
      if (next instanceof LastHttpContent last) {
        return last;
      } else if (next instanceof HttpContent piece) {
        text.append(piece.content().toString(ISO_8859_1));
      }
    }
    return null;
  }

  private static ResponseHead parse(ByteBuf input) throws ProtocolException {
    return ResponseHeads.of((MessageHead) decoder().next(CONTEXT, input), "GET");
  }

  private static MessageDecoder decoder() {
    return MessageDecoder.borrow(false, MessageReader.MAX_RESPONSE_HEAD_BYTES);
  }

  private static ByteBuf bytes(String text) {
    return Unpooled.wrappedBuffer(text.getBytes(ISO_8859_1));
  }
}
