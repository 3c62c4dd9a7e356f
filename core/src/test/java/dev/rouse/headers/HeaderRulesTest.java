package dev.rouse.headers;

import static dev.rouse.headers.Heads.fields;
import static dev.rouse.headers.Heads.get;
import static dev.rouse.headers.Heads.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.admission.Forward.ColdStartHeader;
import dev.rouse.pages.Reply;
import dev.rouse.settings.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderRulesTest {
  private final HeaderRules rules = new HeaderRules(Settings.of(Map.of()));

  @Test
  void setsTheForwardedHeadersWhereTheyAreMissingOrEmpty() {
    assertThat(
            lines(rules.toBackend(get("Host: shop.test", "x-forwarded-host:", "Forwarded: for=a"))))
        .containsExactly(
            "X-Forwarded-For: 10.0.0.1", "X-Forwarded-Host: shop.test", "X-Forwarded-Proto: https");
  }

  @Test
  void connectionCanRemoveNeitherTheLengthNorTheClientsAddress() {
    RequestHead request =
        get("Connection: content-length , X-Forwarded-For,a", "Content-Length: 3", "A: 1", "Ab: 2");

    assertThat(lines(rules.toBackend(request)))
        .contains("Content-Length: 3", "X-Forwarded-For: 10.0.0.1", "Ab: 2")
        .doesNotContain("A: 1");
  }

  @Test
  void keepsOnlyTrailersOfTe() {
    assertThat(rules.toBackend(get("TE: gzip, Trailers")).all("TE")).containsExactly("trailers");
    assertThat(rules.toBackend(get("TE: gzip")).all("TE")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "keep-alive, Upgrade | websocket      | 0 | true",
        "keep-alive          | websocket      | 0 | false",
        "upgrade             | websocket, H2C | 0 | false",
        "upgrade             | websocket      | 5 | true"
      })
  void passesOnlyAProperUpgrade(String connection, String upgrade, int length, boolean passed) {
    RequestHead request =
        get("Connection: " + connection, "Upgrade: " + upgrade, "Content-Length: " + length);

    assertThat(rules.toBackend(request).all("Upgrade")).hasSize(passed ? 1 : 0);
  }

  @Test
  void theColdStartHeaderIsOursAndOnlyOnTheFinalResponse() {
    Headers sent = fields("x-keda-http-cold-start: forged", "Connection: close");

    assertThat(
            lines(
                rules.toClient(new ResponseHead(200, "", sent, 0), ColdStartHeader.TRUE).fields()))
        .containsExactly("X-KEDA-HTTP-Cold-Start: true");
    assertThat(
            rules
                .toClient(new ResponseHead(103, "", fields(), 0), ColdStartHeader.TRUE)
                .fields()
                .size())
        .isZero();
  }

  @ParameterizedTest
  @CsvSource({"100,", "101,", "103,", "204,", "200,5", "304,5"})
  void passesALengthOnlyWhereTheStatusAllowsOne(int status, String length) {
    ResponseHead sent = new ResponseHead(status, "", fields("content-length: 5"), 0);

    assertThat(rules.toClient(sent, ColdStartHeader.ABSENT).fields().first("Content-Length"))
        .isEqualTo(length);
  }

  @Test
  void onlyASwitchAndUpgradeRequiredKeepUpgrade() {
    Headers sent = fields("Connection: upgrade, close", "Upgrade: TLS/1.3", "Upgrade: websocket");

    for (int status = 100; status < 600; status++) {
      ResponseHead head =
          rules.toClient(new ResponseHead(status, "", sent, 0), ColdStartHeader.ABSENT);

      assertThat(lines(head.fields()))
          .isEqualTo(
              status == 101 || status == 426
                  ? List.of("Connection: Upgrade", "Upgrade: TLS/1.3, websocket")
                  : List.of());
    }
  }

  @Test
  void theInterceptorsCustomHeadersWinOverTheFleets() {
    HeaderRules custom =
        new HeaderRules(
            Settings.of(
                Map.of(
                    "KEDA_HTTP_CUSTOM_INTERCEPTOR_REQUEST_HEADERS", "A:1",
                    "KEDA_HTTP_CUSTOM_KEDIFY_PROXY_REQUEST_HEADERS", "a:2, B : 3")));

    assertThat(lines(custom.toBackend(get()))).contains("A: 1", "B: 3").doesNotContain("a: 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"no colon", ":1", "A B:1", "A:1\r\nB:2", "content-length:0", "Host:a"})
  void refusesACustomHeaderThatWouldBreakAMessage(String header) {
    assertThatThrownBy(
            () -> Settings.of(Map.of("KEDA_HTTP_CUSTOM_INTERCEPTOR_RESPONSE_HEADERS", header)))
        .hasMessageContaining("KEDA_HTTP_CUSTOM_INTERCEPTOR_RESPONSE_HEADERS")
        .hasMessageContaining("name:value");
  }

  @ParameterizedTest
  @CsvSource({
    "GET,200,3,3",
    "HEAD,200,3,0",
    "GET,204,,0",
    "GET,205,0,0",
    "HEAD,205,0,0",
    "GET,304,,0",
    "GET,100,3,3"
  })
  void framesItsOwnAnswers(String method, int status, String declared, long sent) {
    ResponseHead head = HeaderRules.headOf(Reply.plain(status, "OK"), method);

    assertThat(head.isInterim()).isFalse();
    assertThat(head.fields().first("Content-Length")).isEqualTo(declared);
    assertThat(head.bodyLength()).isEqualTo(sent);
  }

  @Test
  void noTrailerPosesAsAHeaderThatRoutesOrFrames() {
    Headers sent = fields("Host: a", "Transfer-Encoding: chunked", "x-forwarded-for: b", "Sum: 1");

    assertThat(lines(HeaderRules.trailers(sent))).containsExactly("Sum: 1");
  }
}
