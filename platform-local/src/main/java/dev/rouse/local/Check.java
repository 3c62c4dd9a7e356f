package dev.rouse.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.catalog.Snapshot;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.manifest.Problem;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** {@code rouse check PATH...}: reports what a server would, without starting one. */
public final class Check {
  private final PrintStream out;
  private int objects;
  private int routes;
  private int errors;
  private int warnings;

  private Check(PrintStream out) {
    this.out = out;
  }

  public static void main(String[] arguments) {
    System.exit(run(List.of(arguments), new PrintStream(System.out, true, UTF_8)));
  }

  /** Checks each folder on its own and all files together, and returns the exit status. */
  static int run(List<String> paths, PrintStream out) {
    if (paths.isEmpty()) {
      out.println("Name the files or folders to check: rouse check PATH...");
      return 1;
    }
    Check check = new Check(out);
    List<LoadedFile> files = new ArrayList<>();
    for (String path : new LinkedHashSet<>(paths)) {
      try {
        if (Files.isDirectory(Path.of(path))) {
          Path folder = Path.of(path);
          check.report(
              path,
              new Folder(folder, Set.of(), new ManifestParser()).contents(),
              name -> path.replaceAll("/*$", "") + "/" + name);
        } else {
          files.add(LoadedFile.NEW.reload(Path.of(path), path, new ManifestParser()));
        }
      } catch (InvalidPathException e) {
        check.print(Problem.inFile(path, 0, "cannot be named in this locale; set LC_ALL=C.UTF-8"));
      }
    }
    if (!files.isEmpty()) {
      check.report(
          files.size() == paths.size() && paths.size() == 1 ? paths.get(0) : "",
          new Merger().merge(files, List.of()),
          name -> name);
    }
    return check.conclude();
  }

  private void report(String path, ManifestFile contents, UnaryOperator<String> fileName) {
    if (contents.manifests().isEmpty()
        && contents.problems().isEmpty()
        && contents.skipped() == 0) {
      print(Problem.inFile(path, 0, "no Kubernetes object was found; name YAML or JSON manifests"));
    }
    Snapshot snapshot = LocalReaders.check(contents.manifests(), contents.problems());
    objects += contents.manifests().size();
    routes += snapshot.routes().size();
    for (Problem p : snapshot.problems()) {
      print(
          new Problem(
              p.severity(),
              fileName.apply(p.file()),
              p.line(),
              p.object(),
              p.field(),
              p.message()));
    }
  }

  private void print(Problem problem) {
    out.println(problem);
    if (problem.isError()) {
      errors++;
    } else {
      warnings++;
    }
  }

  private int conclude() {
    out.println(
        "Checked %s, %s among them: %s, %s."
            .formatted(
                count(objects, "object"),
                count(routes, "route"),
                count(errors, "error"),
                count(warnings, "warning")));
    return errors == 0 ? 0 : 1;
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
