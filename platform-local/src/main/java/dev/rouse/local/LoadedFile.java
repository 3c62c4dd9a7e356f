package dev.rouse.local;

import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.manifest.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one file contributes. A version that is faulty or looks cut short removes no object.
 *
 * @param whole the last version that was taken as it is
 * @param kept objects that the newest version lacks, and that stay until the file is sound again
 */
record LoadedFile(Whole whole, ManifestFile parsed, List<Manifest> kept) {
  static final LoadedFile NEW =
      new LoadedFile(
          new Whole(ByteBuffer.allocate(0), Set.of()),
          new ManifestFile(List.of(), List.of(), 0),
          List.of());

  /** A file's bytes, and the versions of the objects in them. */
  record Whole(ByteBuffer bytes, Set<String> versions) {}

  /** The name is the one that problems give. */
  LoadedFile reload(Path file, String name, ManifestParser parser) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(ManifestFile.MAX_BYTES + 1);
      return next(name, content, parser.load(name, content));
    } catch (IOException e) {
      return new LoadedFile(whole, ManifestFile.unreadable(name, 0, Listing.cause(e)), objects());
    }
  }

  private LoadedFile next(String name, byte[] content, ManifestFile next) {
    List<Manifest> lost = lostIn(next);
    if (!next.problems().isEmpty() || (!lost.isEmpty() && bringsErrors(next))) {
      return adding(next);
    }
    ByteBuffer written = ByteBuffer.wrap(content);
    if (looksCut(written, next, !lost.isEmpty())) {
      String message =
          "looks half-written, so its last version stays; if it is complete, add an empty line";
      Problem warning = new Problem(Problem.Severity.WARNING, name, 0, "", "", message);
      return new LoadedFile(whole, new ManifestFile(List.of(), List.of(warning), 0), objects());
    }
    Set<String> versions =
        next.manifests().stream().map(Manifest::version).collect(Collectors.toSet());
    return new LoadedFile(new Whole(written, versions), next, List.of());
  }

  /** Whether it stops short of the other's last object, as a version still being written may. */
  boolean endsBefore(LoadedFile other) {
    List<Manifest.Id> own = ids();
    List<Manifest.Id> others = other.ids();
    return !others.isEmpty()
        && !own.contains(others.get(others.size() - 1))
        && (own.isEmpty() || others.contains(own.get(own.size() - 1)));
  }

  /** Takes what the next version says, but removes no object yet. */
  LoadedFile adding(ManifestFile next) {
    return new LoadedFile(whole, next, lostIn(next));
  }

  private List<Manifest> lostIn(ManifestFile next) {
    Set<Manifest.Id> present =
        next.manifests().stream().map(Manifest::id).collect(Collectors.toSet());
    return objects().stream().filter(m -> !present.contains(m.id())).toList();
  }

  private List<Manifest.Id> ids() {
    return objects().stream().map(Manifest::id).toList();
  }

  List<Manifest> objects() {
    return Stream.concat(parsed.manifests().stream(), kept.stream()).toList();
  }

  private boolean looksCut(ByteBuffer written, ManifestFile next, boolean losesObjects) {
    if (!written.hasRemaining()) {
      return losesObjects;
    }
    ByteBuffer bytes = whole.bytes();
    boolean isStartOfLast =
        written.limit() < bytes.limit() && bytes.mismatch(written) == written.limit();
    if (!endsLine(written)) {
      return (isStartOfLast && !startsLine(bytes, written.limit()))
          || (losesObjects && endsLine(bytes));
    }
    // Whoever deletes the last objects of a file leaves the one before them whole.
    return isStartOfLast && losesObjects && !changedIn(next).isEmpty();
  }

  private List<Manifest> changedIn(ManifestFile next) {

    return next.manifests().stream().filter(m -> !whole.versions().contains(m.version())).toList();
  }

  /** A closing brace ends JSON. In UTF-16 a zero may follow the last character. */
  private static boolean endsLine(ByteBuffer text) {
    int last = text.limit() - 1;
    while (last >= 0 && text.get(last) == 0) {
      last--;
    }
    return last >= 0 && "\n\r}".indexOf(text.get(last)) >= 0;
  }

  private static boolean startsLine(ByteBuffer text, int at) {
    return text.get(at) == '\n' || text.get(at) == '\r';
  }

  /** An error that came before the loss says nothing about it, and must not block a deletion. */
  private boolean bringsErrors(ManifestFile next) {

    return LocalReaders.check(changedIn(next), List.of()).problems().stream()
        .anyMatch(Problem::isError);
  }
}
