package dev.rouse.console.editing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.manifest.Yaml;
import dev.rouse.route.ObjectKey;
import org.junit.jupiter.api.Test;

class ConfigMapsTest {
  @Test
  void aPatchHasTheKeysThatWereAddedChangedOrRemoved() {
    String patch =
        ConfigMaps.patch(
            new ObjectKey("shop", "pages"),
            "data: {kept: a, changed: a, removed: a}",
            "data: {kept: a, changed: b, added: '200'}");

    assertThat(Yaml.parse(patch).path("data"))
        .isEqualTo(Yaml.parse("{changed: b, removed: null, added: '200'}"));
  }
}
