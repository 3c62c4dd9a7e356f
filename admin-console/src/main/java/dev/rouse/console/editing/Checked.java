package dev.rouse.console.editing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.catalog.Catalog;
import dev.rouse.console.Refusal;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.Problem;
import dev.rouse.reading.Routes;
import dev.rouse.store.Stored;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A route's text as the server would read it.
 *
 * @param manifest absent if the text is not one route object at all
 */
public record Checked(@Nullable Manifest manifest, List<Problem> problems) {

  private static final String NAME = "manifest";

  public static Checked of(String text) {
    ManifestFile file = ManifestFile.parse(NAME, text.getBytes(UTF_8));
    if (!file.problems().isEmpty()) {
      return new Checked(null, file.problems());
    }
    if (file.skipped() > 0
        || file.manifests().size() != 1
        || !Kind.ROUTES.contains(file.manifests().get(0).kind())) {
      String message =
          "is not one route; give one InterceptorRoute, HTTPScaledObject or ScaledObject";
      return new Checked(null, List.of(Problem.inFile(NAME, 1, message)));
    }
    Manifest manifest = file.manifests().get(0);
    List<Problem> problems = new ArrayList<>(Catalog.check(manifest));
    if (!Routes.isSpeltBy(manifest)) {
      problems.add(Problem.error(manifest, "spec.triggers", "has no kedify-http trigger; add one"));
    }
    return new Checked(manifest, List.copyOf(problems));
  }

  /**
   * As an edit of a saved object. A cluster may know fields that Rouse does not, and those that it
   * has accepted already are no errors.
   */
  public static Checked of(String text, @Nullable Stored saved) {
    Checked checked = of(text);
    if (saved == null || saved.manifest().origin().isFile()) {
      return checked;
    }
    Set<List<String>> accepted =
        of(saved.text()).problems().stream()
            .map(Checked::gist)
            .collect(Collectors.toCollection(HashSet::new));
    Catalog.check(saved.manifest()).stream()
        .filter(Problem::isError)
        .map(Checked::gist)
        .forEach(accepted::remove);
    return new Checked(
        checked.manifest(),
        checked.problems().stream()
            .filter(problem -> !problem.isError() || !accepted.contains(gist(problem)))
            .toList());
  }

  private static List<String> gist(Problem problem) {
    return List.of(problem.field(), problem.message());
  }

  public boolean isValid() {
    return problems.stream().noneMatch(Problem::isError);
  }

  /** The manifest, or a refusal that lists its problems. */
  public Manifest valid() {
    if (manifest == null || !isValid()) {
      throw Refusal.invalid(problems);
    }
    return manifest;
  }
}
