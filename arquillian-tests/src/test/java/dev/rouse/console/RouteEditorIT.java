package dev.rouse.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rouse.harness.App;
import dev.rouse.harness.Rouse;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RouteEditorIT {
  private final Rouse rouse = Rouse.shared();
  private final App app = new App(rouse);

  @AfterEach
  void close() {
    app.close();
  }

  @Test
  void anErrorStandsBesideItsFieldAndASaveChangesOnlyWhatWasEdited() throws IOException {
    app.route("", "# Left alone.");
    String before = app.saved();
    try (Tab tab = open(Tab.admin(rouse))) {
      tab.input("Port").fill("http");
      tab.button("Review changes").click();
      tab.sees(".field:has(span:text-is('Port')) .problem", "use a whole number");

      tab.input("Port").fill("80");
      tab.page.locator("summary:text-is('Traffic')").click();
      tab.input("Max concurrency per replica").fill("4");
      tab.button("YAML").click();
      tab.sees("#code", "rouse.dev/maxConcurrencyPerReplica");
      tab.button("Review changes").click();
      tab.button("Save").click();
      tab.sees("#state", "asleep");
    }
    assertThat(
            app.saved()
                .replace("  annotations:\n    rouse.dev/maxConcurrencyPerReplica: \"4\"\n", ""))
        .isEqualTo(before);
    assertThat(app.saved()).isNotEqualTo(before);
  }

  @Test
  void theSecondOfTwoEditorsGetsAConflictKeepsTheirTextAndCanKeepBoth() throws IOException {
    app.route();
    try (Tab first = open(Tab.admin(rouse));
        Tab second = open(Tab.admin(rouse))) {
      second.button("YAML").click();
      second.sees("#code", "targetValue");
      String mine = second.code().replace("100}}", "7}} # measured");
      second.type(mine);
      first.input("Hosts").fill("first." + app.host());
      first.button("Review changes").click();
      first.button("Save").click();
      first.sees("#state", "asleep");

      second.button("Review changes").click();
      second.button("Save").click();

      second.sees(".notice", "was changed after you opened it");
      second.sees(".conflict .added", "first." + app.host());
      assertThat(second.code()).isEqualTo(mine);
      assertThat(app.saved()).doesNotContain("measured");

      second.button("Keep both").click();
      second.button("Save").click();
      second.sees("#state", "asleep");
    }
    assertThat(app.saved()).contains("first." + app.host(), "7}} # measured");
  }

  @Test
  void aRouteThatArgoCdOwnsOffersItsYamlToCommit() {
    app.route("argocd.argoproj.io/tracking-id: shop", "");
    try (Tab tab = open(Tab.admin(rouse))) {
      tab.sees(".notice", "Argo CD manages this route");
      tab.input("Concurrency target").fill("9");
      tab.button("Review changes").click();

      tab.sees("#yaml", "targetValue: 9");
      tab.button("Save anyway").waitFor();

      tab.page.navigate("/pages?page=waiting&route=" + app.key());
      tab.type("One moment");
      tab.button("YAML to commit").click();
      tab.sees("#yaml", "rouse.dev/coldStartWaitingPageBody: One moment");
    }
  }

  @Test
  void theYamlToCommitShowsOfAConfigMapOnlyTheKeysThatChange() {
    app.route("rouse.dev/maintenancePageConfigMapRef: " + app.name(), "");
    String configMap =
        """
        apiVersion: v1
        kind: ConfigMap
        metadata: {name: %s, annotations: {meta.helm.sh/release-name: private}}
        data: {maintenancePageStatusCode: "200", databaseUrl: private}
        """;
    rouse.apply(app.name() + "-pages.yaml", configMap.formatted(app.name()));
    try (Tab tab = new Tab(rouse).logIn("viewer", Rouse.VIEWER_PASSWORD)) {
      tab.page.navigate("/pages?route=" + app.key());
      // A viewer's editor is read-only, but the form takes any text.
      tab.page.evaluate("editor.code.setValue('Soon')");
      tab.button("YAML to commit").click();

      tab.sees("#yaml", "maintenancePageBody: Soon");
      assertThat(tab.page.locator("#yaml").textContent()).doesNotContain("private", "200");
    } finally {
      rouse.delete(app.name() + "-pages.yaml");
    }
  }

  @Test
  void textSurvivesTheEndOfItsSession() {
    app.route();
    try (Tab tab = open(Tab.admin(rouse))) {
      tab.input("Hosts").fill("typed.test");
      tab.page.context().clearCookies();

      tab.button("Review changes").click();

      tab.sees("#trouble", "session has ended");
      assertThat(tab.input("Hosts").inputValue()).isEqualTo("typed.test");
    }
  }

  @Test
  void aViewerIsOfferedNoChangeAndIsRefusedOne() throws IOException {
    app.route();
    try (Tab tab = new Tab(rouse).logIn("viewer", Rouse.VIEWER_PASSWORD)) {
      tab.page.navigate("/route?route=" + app.key());
      assertThat(tab.button("Start maintenance").count()).isZero();
      tab.link("Manifest").click();
      tab.sees(".notice", "You may look at this route, but not save it.");
      assertThat(tab.input("Hosts").isDisabled()).isTrue();

      // The dialog is in the page, though nothing opens it for a viewer.
      tab.page.evaluate("PF('delete').show()");
      tab.button("Delete the route").click();

      tab.sees(".notice", "only an operator may change this");
    }
    assertThat(app.saved()).contains("InterceptorRoute");
  }

  private Tab open(Tab tab) {
    tab.page.navigate("/edit?route=" + app.key());
    return tab;
  }
}
