package dev.rouse.local.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.catalog.Catalog;
import dev.rouse.endpoints.Services;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.Settings;
import dev.rouse.store.StoreException;
import dev.rouse.store.StoreException.Reason;
import dev.rouse.store.Stored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderStoreTest {
  private static final Manifest.Id SHOP = id("shop");
  private static final String DEPLOYMENT =
      "apiVersion: apps/v1\nkind: Deployment\nmetadata: {name: shop} # runs it\n";

  @TempDir Path root;
  private Path folder;
  private Catalog catalog;
  private FolderStore store;

  @BeforeEach
  void open() throws IOException {
    folder = Files.createDirectory(root.resolve("manifests"));
    Settings settings = Settings.of(Map.of("ROUSE_MANIFESTS_DIR", folder.toString()));
    catalog = new Catalog(new LiveRoutes(new Services(true), settings, Clock.systemUTC()));
    store = new FolderStore(settings, catalog, new ManifestParser());
  }

  @Test
  void changesOneDocumentAndKeepsTheRestOfTheFileAndItsMode() throws IOException {
    String text =
        "# All of it.\n"
            + DEPLOYMENT
            + "--- # the route\n"
            + route("shop", 80)
            + "---\nkind: Other\n";
    Path file = given("apps.yaml", text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));

    Stored saved = store.save(SHOP, route("shop", 81), version());

    assertThat(file).hasContent(text.replace("port: 80", "port: 81"));
    assertThat(Files.getPosixFilePermissions(file)).hasSize(2);
    assertThat(saved.version()).isEqualTo(version());
    assertThat(folder.toFile().list()).containsExactly("apps.yaml");
  }

  @Test
  void keepsAByteOrderMarkAndWindowsLineEnds() throws IOException {
    String text = "\uFEFF" + (route("shop", 80) + "---\n" + DEPLOYMENT).replace("\n", "\r\n");
    Path file = given("apps.yaml", text);

    store.save(SHOP, route("shop", 81), version());

    assertThat(Files.readString(file)).isEqualTo(text.replace("80", "81"));
  }

  @Test
  void keepsAJsonListAsJson() throws IOException {
    String text =
        """
        {"kind": "List", "items": [
          {"kind": "InterceptorRoute", "metadata": {"name": "shop"}, "spec": {"port": 80}},
          {"kind": "Other"}
        ]}
        """;
    Path file = given("all.json", text);
    Stored stored = store.read(SHOP).orElseThrow();

    store.save(SHOP, stored.text().replace("port: 80", "port: 81"), stored.version());

    assertThat(file).hasContent(text.replace("80", "81"));
  }

  @Test
  void refusesTheSecondOfTwoEditorsButNotAnEditorOfAnotherDocument() throws IOException {
    Path file = given("apps.yaml", route("shop", 80) + "---\n" + route("blog", 80));
    String opened = version();
    String blog = store.read(id("blog")).orElseThrow().version();
    store.save(SHOP, route("shop", 81), opened);

    assertRefused(Reason.CONFLICT, () -> store.save(SHOP, route("shop", 82), opened));
    assertRefused(Reason.CONFLICT, () -> store.save(SHOP, route("shop", 82), null));
    assertRefused(Reason.CONFLICT, () -> store.delete(SHOP, opened));
    store.save(id("blog"), route("blog", 83), blog);

    assertThat(file).hasContent(route("shop", 81) + "---\n" + route("blog", 83));
  }

  @Test
  void addsANewObjectToTheFileOfItsNameAndRemovesItAgain() throws IOException {
    Path file = given("shop.yaml", DEPLOYMENT);

    Stored saved = store.save(SHOP, "---\n" + route("shop", 80), null);
    assertThat(file).hasContent(DEPLOYMENT + "---\n" + route("shop", 80));

    store.delete(SHOP, saved.version());
    assertThat(Files.readString(file)).isEqualTo(DEPLOYMENT);
  }

  @Test
  void removesAFileThatHoldsNothingElse() {
    store.delete(SHOP, store.save(SHOP, route("shop", 80), null).version());

    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void keepsTheFilesHeadingWhenItsFirstObjectGoes() throws IOException {
    Path file = given("apps.yaml", "# Ours.\n\n" + route("shop", 80) + "---\n" + DEPLOYMENT);

    store.delete(SHOP, version());

    assertThat(file).hasContent("# Ours.\n\n" + DEPLOYMENT);
  }

  @Test
  void neverWritesADeployment() {
    Manifest.Id deployment = new Manifest.Id(Kind.DEPLOYMENT, SHOP.key());

    assertRefused(Reason.FORBIDDEN, () -> store.save(deployment, DEPLOYMENT, null));
    assertRefused(Reason.FORBIDDEN, () -> store.delete(deployment, "any"));
    assertRefused(Reason.REJECTED, () -> store.save(SHOP, DEPLOYMENT, null));
    assertRefused(
        Reason.REJECTED, () -> store.save(SHOP, route("shop", 80) + "---\n" + DEPLOYMENT, null));
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"../out", "a/b", "..", ".hidden", "a\\b", "A"})
  void refusesANameThatIsNotAKubernetesName(String name) {
    assertRefused(Reason.REJECTED, () -> store.save(id(name), route(name, 80), null));

    assertThat(store.read(id(name))).isEmpty();
    assertThat(root.toFile().list()).containsExactly("manifests");
  }

  @Test
  void doesNotFollowALinkOutOfTheFolder() throws IOException {
    Path outside = Files.writeString(root.resolve("outside.yaml"), DEPLOYMENT);
    Files.createSymbolicLink(folder.resolve("shop.yaml"), outside);

    assertRefused(Reason.FORBIDDEN, () -> store.save(SHOP, route("shop", 80), null));
    assertThat(outside).hasContent(DEPLOYMENT);
  }

  @Test
  void refusesToSaveIntoAFileThatCannotBeRead() throws IOException {
    Path file = Files.writeString(folder.resolve("shop.yaml"), "a: [unclosed\n");

    assertRefused(Reason.REJECTED, () -> store.save(SHOP, route("shop", 80), null));
    assertThat(file).hasContent("a: [unclosed\n");
  }

  private Path given(String name, String text) throws IOException {
    catalog.replaceAll(
        ManifestFile.parse(name, text.getBytes(UTF_8)).manifests(), List.of(), next -> {});
    return Files.writeString(folder.resolve(name), text);
  }

  private String version() {
    return store.read(SHOP).orElseThrow().version();
  }

  private static void assertRefused(Reason reason, ThrowingCallable write) {
    assertThatThrownBy(write)
        .isInstanceOfSatisfying(
            StoreException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  private static Manifest.Id id(String name) {
    return new Manifest.Id(Kind.INTERCEPTOR_ROUTE, new ObjectKey("default", name));
  }

  private static String route(String name, int port) {
    return """
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata:
          name: %s
        spec:
          target: {service: app, port: %d} # behind it
        """
        .formatted(name, port);
  }
}
