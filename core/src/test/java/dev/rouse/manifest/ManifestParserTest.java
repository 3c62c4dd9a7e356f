package dev.rouse.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ManifestParserTest {
  private static final List<String> PIECES =
      List.of(
          page("a"),
          page("b"),
          "---\n",
          "# note\n",
          "data: {}\n",
          "---\nkind: Servcie\n",
          "a: [\n");

  private final ManifestParser parser = new ManifestParser();

  @Test
  void aDocumentThatOnlyMovedIsNotParsedAgainButKnowsItsNewLines() {
    Manifest before = parser.load("a.yaml", bytes(page("a"))).manifests().get(0);

    Manifest after = parser.parse("a.yaml", bytes(page("b") + page("a"))).manifests().get(1);

    assertThat(after.tree()).isSameAs(before.tree());
    assertThat(before.origin().line("metadata.name")).isEqualTo(3);
    assertThat(after.origin().line("metadata.name")).isEqualTo(6);
  }

  @Test
  void onlyTheLastVersionOfAFileThatStillExistsIsRemembered() {
    JsonNode first = load("a");
    load("b");
    JsonNode second = load("a");
    parser.forget("a.yaml");

    assertThat(second).isNotSameAs(first);
    assertThat(load("a")).isNotSameAs(second);
  }

  @Property(seed = "1", tries = 200)
  void whatWasLoadedBeforeNeverShowsInTheResult(
      @ForAll @Size(max = 4) List<@Size(max = 5) List<@IntRange(max = 6) Integer>> versions) {
    for (List<Integer> pieces : versions) {
      byte[] file = bytes(pieces.stream().map(PIECES::get).collect(Collectors.joining()));

      assertThat(parser.load("a.yaml", file)).isEqualTo(ManifestFile.parse("a.yaml", file));
    }
  }

  private JsonNode load(String name) {
    return parser.load("a.yaml", bytes(page(name))).manifests().get(0).tree();
  }

  private static String page(String name) {
    return "---\nkind: ConfigMap\nmetadata: {name: %s}\n".formatted(name);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
