package dev.rouse.local;

import static dev.rouse.local.Samples.route;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.catalog.Readings;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.route.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FolderTest {
  private static final String TWO = route("shop", "a.test") + route("blog", "b.test");

  @TempDir private Path root;
  private final Readings readings = new Readings();
  private Folder folder;
  private int writes;
  private long nanos;

  @BeforeEach
  void open() throws IOException {
    write("routes.yaml", TWO);
    folder = new Folder(root, Set.of(root.resolve("state")), new ManifestParser());
    settle();
  }

  @Test
  void aChangeIsReadOnceItHasStoodStill() throws IOException {
    write("routes.yaml", route("blog", "c.test"));

    assertThat(List.of(folder.look(nanos), folder.look(nanos), folder.look(nanos)))
        .containsExactly(false, true, false);
    assertThat(settle()).containsExactly("c.test");
  }

  @Test
  void aFileThatNeverRestsDelaysTheOthersByOneLookAtMost() throws IOException {
    write("more.yaml", route("wiki", "c.test"));
    for (int look = 0; look < 3; look++) {
      write("busy.json", "{}");
      folder.look(nanos);
    }

    assertThat(folder.contents().manifests()).hasSize(3);
  }

  @Test
  void aFileThatAnEditorReplacesIsNeverMissed() throws IOException {
    Files.delete(root.resolve("routes.yaml"));
    assertThat(folder.look(nanos)).isFalse();
    write("routes.yaml", TWO);
    assertThat(folder.look(nanos)).isFalse();

    assertThat(folder.contents().manifests()).hasSize(2);
  }

  @Test
  void deletingAFileOrItsLastObjectRemovesTheRoutes() throws IOException {
    write("routes.yaml", route("shop", "a.test"));
    settle();
    assertThat(settleAfter(3)).containsExactly("a.test");

    Files.delete(root.resolve("routes.yaml"));
    assertThat(settle()).isEmpty();
  }

  @Test
  void aWriterThatRestsBetweenTwoObjectsRemovesNoRoute() throws IOException {
    write("routes.yaml", "# Routes\n");
    settle();
    assertThat(settleAfter(2)).containsExactly("b.test", "a.test");

    write("routes.yaml", "# Routes\n" + route("shop", "c.test"));
    settle();
    assertThat(settleAfter(2)).containsExactly("b.test", "c.test");

    write("routes.yaml", "# Routes\n" + route("shop", "c.test") + route("blog", "d.test"));
    assertThat(settle()).containsExactly("d.test", "c.test");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileThatItsWriterStillHasOpenIsReadOnceItIsClosed() throws IOException {
    Process writer = holdOpen(">");
    write("routes.yaml", route("shop", "c.test"));
    write("more.yaml", route("wiki", "e.test"));
    settle();
    assertThat(settleAfter(240)).containsExactly("b.test", "a.test", "e.test");

    write("routes.yaml", route("shop", "c.test") + route("blog", "d.test"));
    end(writer);

    assertThat(settle()).containsExactly("d.test", "c.test", "e.test");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileThatIsNeverClosedIsReadAfterFiveMinutes() throws IOException {
    Process writer = holdOpen(">");
    write("routes.yaml", route("blog", "c.test"));
    assertThat(settle()).containsExactly("b.test", "a.test");

    assertThat(settleAfter(300)).containsExactly("c.test");
    end(writer);
  }

  @Test
  void aProcessThatOnlyReadsTheFileDelaysNothing() throws IOException {
    Process reader = holdOpen("<");
    write("routes.yaml", route("blog", "c.test"));

    assertThat(settle()).containsExactly("c.test");
    end(reader);
  }

  @Test
  void aRemovalThatCannotBeACutDoesNotWait() throws IOException {
    write("routes.yaml", route("shop", "a.test") + route("wiki", "renamed.test"));
    assertThat(settle()).containsExactly("a.test", "renamed.test");

    write(".draft", route("shop", "a.test"));
    Files.move(root.resolve(".draft"), root.resolve("routes.yaml"), StandardCopyOption.ATOMIC_MOVE);
    assertThat(settle()).containsExactly("a.test");
  }

  @Test
  void aLargeFolderIsLookedAtLessOftenUntilItChanges() throws IOException {
    assertThat(folder.pause()).isEqualTo(Duration.ofMillis(150));
    for (int i = 1; i < 4_000; i++) {
      Files.createFile(root.resolve(i + ".yaml"));
    }
    settle();
    assertThat(folder.pause()).isEqualTo(Duration.ofMillis(200));

    write("routes.yaml", TWO + "\n");
    folder.look(nanos);

    assertThat(folder.pause()).isEqualTo(Duration.ofMillis(150));
  }

  @Test
  void aFileCutAnywhereInsideAnObjectChangesNoRoute() throws IOException {
    int whole = route("shop", "a.test").length();
    Set<Integer> betweenObjects = Set.of("---\n".length(), whole, whole + "---\n".length());
    List<Route> before = readings.snapshot().served();
    for (int cut = 0; cut < TWO.length(); cut++) {
      if (!betweenObjects.contains(cut)) {
        write("routes.yaml", TWO.substring(0, cut));
        settle();
        settleAfter(3);
        assertThat(readings.snapshot().served())
            .as("cut after %s", TWO.substring(0, cut))
            .isEqualTo(before);
      }
    }
  }

  @Test
  void aCutThatLeavesAValidObjectIsNoticedByTheObjectsItLoses() throws IOException {
    String first = route("shop", "a.test");
    write("routes.yaml", first + "  pathPrefixes: [/api]\n" + route("blog", "b.test"));
    settle();

    write("routes.yaml", first);
    settle();
    assertThat(settleAfter(3)).containsExactly("b.test", "a.test");
    assertThat(folder.contents().problems())
        .singleElement()
        .asString()
        .contains("looks half-written");

    write("routes.yaml", first + "\n");
    settle();
    assertThat(settleAfter(3)).containsExactly("a.test");
    assertThat(folder.contents().problems()).isEmpty();
  }

  @Test
  void aBrokenFileKeepsItsRoutesAndHarmsNoOther() throws IOException {
    write("routes.yaml", "a: [\n");
    write("more.yml", route("wiki", "c.test"));

    assertThat(settle()).containsExactlyInAnyOrder("a.test", "b.test", "c.test");
    assertThat(folder.contents().problems())
        .singleElement()
        .asString()
        .startsWith("routes.yaml:2: error: not valid YAML");
  }

  @Test
  void anObjectThatHasLongBeenInvalidDoesNotKeepAnotherFromBeingRemoved() throws IOException {
    String invalid = route("wiki", "c.test").replace("8080", "http");
    write("routes.yaml", invalid + TWO);
    settle();

    write("routes.yaml", invalid + route("blog", "b.test"));
    assertThat(settle()).containsExactly("b.test");

    write("routes.yaml", invalid);
    settle();
    assertThat(settleAfter(3)).isEmpty();
  }

  @Test
  void aSaveThatBringsAnErrorRemovesNothingUntilThatIsCorrected() throws IOException {
    String invalid = route("blog", "c.test").replace("8080", "http");
    for (String version : List.of(invalid, invalid + "\n")) {
      write("routes.yaml", version);
      settle();
      assertThat(settleAfter(3)).containsExactly("b.test", "a.test");
    }

    write("routes.yaml", route("blog", "c.test"));
    settle();
    assertThat(settleAfter(3)).containsExactly("c.test");
  }

  @Test
  void aCopyOfAFileIsReportedAndDisplacesNothing() throws IOException {
    write("copy.yaml", route("shop", "edited.test"));

    assertThat(settle()).containsExactlyInAnyOrder("a.test", "b.test");
    assertThat(folder.contents().problems())
        .isEqualTo(new Folder(root, Set.of(), new ManifestParser()).contents().problems())
        .singleElement()
        .asString()
        .contains("routes.yaml:5", "is also defined at copy.yaml:2");
  }

  @Test
  void editorsFilesAndRousesOwnStateAreIgnored() throws IOException {
    for (String name :
        List.of(
            ".routes.yaml.swp",
            "routes.yaml~",
            "#routes.yaml#",
            "._routes.yaml",
            "routes.yaml.bak",
            ".git/a.yaml",
            "node_modules/a/b.json",
            "state/a.yaml")) {
      write(name, "\0: [");
    }
    Files.createSymbolicLink(root.resolve(".#routes.yaml"), Path.of("someone@host.1"));
    Files.createSymbolicLink(root.resolve("loop"), root);
    Files.createSymbolicLink(root.resolve("same.yaml"), Path.of("routes.yaml"));
    write("sub folder/MORE.YAML", route("wiki", "c.test"));

    assertThat(settle()).hasSize(3);
    assertThat(folder.contents().problems()).isEmpty();
  }

  @Test
  void aMountedConfigMapIsReadOnceAndFollowsItsSwap() throws IOException {
    write("..2030_01/wiki.yaml", route("wiki", "old.test"));
    Files.createSymbolicLink(root.resolve("..data"), Path.of("..2030_01"));
    Files.createSymbolicLink(root.resolve("wiki.yaml"), Path.of("..data/wiki.yaml"));
    assertThat(settle()).contains("old.test");

    write("..2030_02/wiki.yaml", route("wiki", "new.test"));
    Path next = Files.createSymbolicLink(root.resolve("..data_tmp"), Path.of("..2030_02"));
    Files.move(next, root.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);

    assertThat(settle()).containsExactlyInAnyOrder("a.test", "b.test", "new.test");
    assertThat(folder.contents().problems()).isEmpty();
  }

  @Test
  void aFolderThatGoesAwayKeepsItsRoutes(@TempDir Path elsewhere) throws IOException {
    Files.move(root, elsewhere.resolve("moved"));
    assertThat(settle()).hasSize(2);
    assertThat(folder.contents().problems()).singleElement().asString().contains("does not exist");

    Files.move(elsewhere.resolve("moved"), root);
    assertThat(settle()).hasSize(2);
    assertThat(folder.contents().problems()).isEmpty();
  }

  /** A process that has the file open until its input ends. */
  private Process holdOpen(String redirection) throws IOException {
    Process process =
        new ProcessBuilder("sh", "-c", "exec 3" + redirection + "routes.yaml; echo; read -r _")
            .directory(root.toFile())
            .start();
    assertThat(process.getInputStream().read()).isEqualTo('\n');
    return process;
  }

  private static void end(Process process) throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }

  private List<String> settleAfter(int seconds) {
    nanos += TimeUnit.SECONDS.toNanos(seconds);
    return settle();
  }

  /** The hosts that are served once all changes have been read. */
  private List<String> settle() {
    IntStream.range(0, 3).forEach(look -> folder.look(nanos));
    readings.replaceAll(folder.contents().manifests(), List.of());
    return readings.snapshot().served().stream()
        .map(route -> route.rules().get(0).hosts().get(0))
        .toList();
  }

  /** Sets the time too, since these writes follow each other faster than a file system's clock. */
  private void write(String name, String content) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    Files.setLastModifiedTime(
        Files.writeString(file, content), FileTime.from(++writes, TimeUnit.SECONDS));
  }
}
