package dev.rouse.manifest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.route.ObjectKey;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestFileTest {
  private static final String PAGE = "<h1>\n\tПодождите 请稍候 🙂\n</h1>\n";
  private static final String CLEAN =
      """
      apiVersion: v1
      kind: ConfigMap
      metadata:
        name: pages
      data:
        page: |
          <h1>
          \tПодождите 请稍候 🙂
          </h1>
      """;

  static Stream<Arguments> savedForms() {
    String marked = "\uFEFF" + CLEAN;
    return Stream.of(
        Arguments.of("byte-order mark", marked.getBytes(UTF_8)),
        Arguments.of("UTF-16LE", marked.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of("UTF-16BE", marked.getBytes(StandardCharsets.UTF_16BE)),
        Arguments.of("unmarked UTF-16", CLEAN.getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of("UTF-32", marked.getBytes(Charset.forName("UTF-32LE"))),
        Arguments.of("CRLF", CLEAN.replace("\n", "\r\n").getBytes(UTF_8)),
        Arguments.of("CR", CLEAN.replace('\n', '\r').getBytes(UTF_8)),
        Arguments.of("joined files", ("# first\n---\n" + marked).getBytes(UTF_8)),
        Arguments.of(
            "empty documents", ("---\n# none\n---\n" + CLEAN + "...\n---\n").getBytes(UTF_8)),
        Arguments.of("directive", ("%YAML 1.1\n# ours\n---\n" + CLEAN).getBytes(UTF_8)),
        Arguments.of(
            "comments", CLEAN.replace("pages\n", "pages # ours\n# note\n").getBytes(UTF_8)),
        Arguments.of(
            "List", ("apiVersion: v1\nkind: List\nitems:\n-\n" + CLEAN.indent(2)).getBytes(UTF_8)),
        Arguments.of(
            "JSON with tabs and escapes",
            """
            {
            \t"apiVersion": "v1", "kind": "ConfigMap",
            \t"metadata": {"name":"pages"},
            \t"data": {"page": "<h1>\\n\\tПодождите \\u8bf7稍候 \\ud83d\\ude42\\n<\\/h1>\\n"}
            }"""
                .getBytes(UTF_8)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedForms")
  void everyWayOfSavingGivesTheSameObject(String form, byte[] bytes) {
    ManifestFile file = ManifestFile.parse("a.yaml", bytes);

    assertThat(file.problems()).isEmpty();
    assertThat(file.manifests())
        .singleElement()
        .satisfies(
            manifest -> {
              assertThat(manifest.key()).isEqualTo(new ObjectKey("default", "pages"));
              assertThat(manifest.tree().at("/data/page").asText()).isEqualTo(PAGE);
              assertThat(manifest.version()).isEqualTo(parse(CLEAN).manifests().get(0).version());
            });
  }

  @Test
  void anchorsAndMergesExpandWithOwnKeysWinning() {
    JsonNode tree =
        Yaml.parse("a: &base {x: 1, y: 2}\nb: {y: 3, <<: *base}\nc: {<<: [*base], x: 4}\nd: *base");

    assertThat(tree)
        .isEqualTo(
            Yaml.parse("{a: {x: 1, y: 2}, b: {x: 1, y: 3}, c: {x: 4, y: 2}, d: {x: 1, y: 2}}"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "007",
        "1.10",
        "1e3",
        "No",
        "True",
        "0x1F",
        "12:30",
        "2030-01-31",
        "-0",
        "99999999999999999999"
      })
  void aValueKeepsTheTextItWasWrittenWith(String text) {
    assertThat(Yaml.parse("value: " + text).get("value").asText()).isEqualTo(text);
  }

  @Test
  void jsonBeforeAPageChangesNeitherItsTabsNorItsBackslashes() {
    String json = "{\n\t\"kind\": \"ConfigMap\", \"metadata\": {\"name\": \"first\"}\n}\n";

    ManifestFile file = parse(json + "---\n" + CLEAN + "  path: a\\\\b\n---\n" + json);

    assertThat(file.manifests()).hasSize(3);
    assertThat(file.manifests().get(1).tree().at("/data/page").asText()).isEqualTo(PAGE);
    assertThat(file.manifests().get(1).tree().at("/data/path").asText()).isEqualTo("a\\\\b");
  }

  @Test
  void aTagBuildsNoJavaObject() {
    assertThat(Yaml.parse("!!java.io.File [x]")).isEqualTo(Yaml.parse("[x]"));
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("a:\n\tb: 1\n", "2: error: a tab is used to indent; use spaces"),
        Arguments.of("a: 'b'\t# c\n", "1: error: a tab stands in column 7; use a space"),
        Arguments.of("a: 1\nb: 2\na: 3\n", "3: error: \"a\" appears twice; remove one, or put ---"),
        Arguments.of(
            "a: 1\nb: 'open\nc: 2\nd: 3\n", "2: error: not valid YAML (while scanning a quoted"),
        Arguments.of("hosts:\n- *.example.com\n", "2: error: .*put .* in quotes"),
        Arguments.of("a: 1\nname: {{ .Values.name }}\n", "2: error: a key must be plain text"),
        Arguments.of("a:\u00A01\nb: 2\n", "1: error: holds a no-break space"),
        Arguments.of("a:\n\u00A0\u00A0b: 2\n", "2: error: holds a no-break space"),
        Arguments.of("```yaml\na: 1\n```\n", "1: error: a Markdown fence"),
        Arguments.of("// mine\n{\n\"a\": 1}\n", "1: error: // starts no comment"),
        Arguments.of("apiVersion: v1\nkind: Ｓｅｒｖｉｃｅ\n", "2: error: kind: .*is not a known kind"),
        Arguments.of("a: &a 1\n---\nb: *a\n", "3: error: *a names no anchor .* in its document"),
        Arguments.of("a: 1\n---\nb: 2\n--- # c\nkind: Servcie\n", "5: error: kind: "),
        Arguments.of("---\n".repeat(100_001), "100001: error: holds more than 100000 documents"),
        Arguments.of(
            ("---\n" + aliases(9, "[*%1$s, *%1$s, *%1$s, *%1$s]")).repeat(20),
            ".*: error: holds more than a million values"),
        Arguments.of("a: &a [*a]\n", "1: error: *a names no anchor"),
        Arguments.of("a: 1\nb: \u0007\n", "2: error: character U+0007 is not allowed"),
        Arguments.of("apiVersion: v1\nmetadata: {name: a}\n", "1: error: kind: is missing"),
        Arguments.of(
            "kind: Service\nmetadata: {nmae: a}\n",
            "2: error: Service: metadata.name: is missing; is \"nmae\" meant"),
        Arguments.of(
            "apiVersion: http.keda.sh/v1alpha1\nkind: HttpScaledObject\n",
            "2: error: kind: .*did you mean HTTPScaledObject?"),
        Arguments.of("apiVersion: v1\nkind: Servcie\n", "2: error: kind: .*did you mean Service?"),
        Arguments.of("a: " + "[".repeat(100_000), "1: error: is nested more than 64 deep"),
        Arguments.of("a: " + "x".repeat(2 << 20), "1: error: the line is longer than 1 MiB"),
        Arguments.of(
            aliases(30, "[*%1$s, *%1$s, *%1$s, *%1$s]"),
            ".*: error: holds more than a million values"),
        Arguments.of(aliases(30, "[[[[*%s]]]]"), ".*: error: is nested more than 64 deep"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aFaultIsNamedWithItsLine(String text, String expected) {
    assertThat(parse(text).problems())
        .singleElement()
        .asString()
        .containsSubsequence(("a.yaml:" + expected).split("\\.\\*"));
  }

  @Test
  void aCodePageIsRefusedRatherThanGuessed() {
    byte[] latin1 = "a: 1\nb: café au lait\n".getBytes(ISO_8859_1);

    assertThat(ManifestFile.parse("a.yaml", latin1).problems())
        .singleElement()
        .hasToString("a.yaml:2: error: byte 0xE9 is not UTF-8; save the file as UTF-8");
  }

  @Test
  void aHugeFileIsRefusedUnread() {
    assertThat(ManifestFile.parse("a.yaml", new byte[ManifestFile.MAX_BYTES + 1]).problems())
        .singleElement()
        .hasToString("a.yaml: error: is larger than 16 MiB; split it");
  }

  @Test
  void otherKindsAndOtherFilesAreSkipped() {
    ManifestFile file =
        parse(
            """
            {apiVersion: serving.knative.dev/v1, kind: Service, metadata: {name: a}}
            ---
            {apiVersion: v1, kind: ServiceAccount, metadata: {name: a}}
            ---
            {apiVersion: keda.sh/v1alpha1, kind: ScaledJob, metadata: {name: a}}
            ---
            {name: my-app, version: 1.0.0}
            """);

    assertThat(file).isEqualTo(new ManifestFile(List.of(), List.of(), 3));
  }

  @Test
  void anItemOfAListKnowsItsOwnLines() {
    Origin origin =
        parse("kind: List\nitems:\n- {}\n-\n" + CLEAN.indent(2)).manifests().get(0).origin();

    assertThat(origin.line("")).isEqualTo(5);
    assertThat(origin.line("metadata.name")).isEqualTo(8);
    assertThat(origin.line("data.absent[2].too")).isEqualTo(9);
  }

  /** Anchors, each made of the one before. */
  private static String aliases(int count, String shape) {
    return IntStream.range(1, count)
        .mapToObj(i -> "a%1$d: &a%1$d %2$s\n".formatted(i, shape.formatted("a" + (i - 1))))
        .collect(Collectors.joining("", "a0: &a0 x\n", ""));
  }

  private static ManifestFile parse(String text) {
    return ManifestFile.parse("a.yaml", text.getBytes(UTF_8));
  }
}
