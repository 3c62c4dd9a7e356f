package dev.rouse.local.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.catalog.Catalog;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.reading.Names;
import dev.rouse.route.ObjectKey;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.store.ManifestStore;
import dev.rouse.store.ManifestText;
import dev.rouse.store.Storage;
import dev.rouse.store.StoreException;
import dev.rouse.store.Stored;
import dev.rouse.store.Writes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Saves an object in the file that holds it, and a new one in a file named after it. */
@Singleton
final class FolderStore implements Storage, ManifestStore {
  /** File systems stop at 255 bytes, and a Kubernetes name alone may have 253. */
  private static final int MAX_STEM = 200;

  private final Path folder;
  private final Catalog catalog;
  private final ManifestParser parser;

  @Inject
  FolderStore(Settings settings, Catalog catalog, ManifestParser parser) {
    this.folder = settings.get(ServerSettings.MANIFESTS_DIR);
    this.catalog = catalog;
    this.parser = parser;
  }

  @Override
  public String platform() {
    return "local";
  }

  @Override
  public ManifestStore store() {
    return this;
  }

  @Override
  public Optional<Stored> read(Manifest.Id id) {
    return fileName(id).flatMap(name -> load(name).read(id));
  }

  @Override
  public synchronized Stored save(Manifest.Id id, String text, @Nullable String version) {
    JsonNode wanted = Writes.checkText(id, text);
    FileText before = load(fileName(id).orElseThrow());
    Writes.checkVersion(id, before.read(id), version);
    FileText after = edited(() -> before.with(id, text));
    verify(before, after, id, List.of(wanted));
    replace(before, after);
    return after.read(id).orElseThrow();
  }

  @Override
  public synchronized void delete(Manifest.Id id, String version) {
    Writes.checkId(id);
    FileText before = load(fileName(id).orElseThrow());
    Writes.checkVersion(id, before.read(id), version);
    FileText after = edited(() -> before.without(id).ended());
    verify(before, after, id, List.of());
    replace(before, after);
  }

  private Optional<String> fileName(Manifest.Id id) {
    ObjectKey key = id.key();
    String stem =
        key.namespace().equals("default") ? key.name() : key.namespace() + "." + key.name();
    return catalog
        .snapshot()
        .manifest(id)
        .map(manifest -> manifest.origin().file())
        .or(
            () ->
                Optional.of(stem.substring(0, Math.min(stem.length(), MAX_STEM)) + ".yaml")
                    .filter(name -> Names.areValid(key)));
  }

  private FileText load(String name) {
    try {
      return new FileText(name, Files.readString(folder.resolve(name)));
    } catch (NoSuchFileException e) {
      return new FileText(name, "");
    } catch (CharacterCodingException e) {
      throw StoreException.rejected(name + " is not UTF-8; convert it to edit it here.");
    } catch (IOException e) {
      throw failed("read", name, e);
    }
  }

  private static FileText edited(Supplier<FileText> edit) {
    try {
      return edit.get();
    } catch (IllegalArgumentException e) {
      throw StoreException.rejected(e.getMessage() + ".");
    }
  }

  /** Reads the result as the platform will: this object must be as wanted, and no other changed. */
  private void verify(FileText before, FileText after, Manifest.Id id, List<JsonNode> wanted) {
    ManifestFile result = parse(after);
    List<JsonNode> own = trees(result, id::equals);
    Predicate<Manifest.Id> others = other -> !other.equals(id);
    if (own.size() != wanted.size()
        || !(own.isEmpty() || ManifestText.same(own.get(0), wanted.get(0)))
        || !trees(result, others).equals(trees(parse(before), others))) {
      String cause =
          result.problems().stream().findFirst().map(problem -> " " + problem).orElse("");
      throw StoreException.rejected(
          "%s would not read back as intended; correct the file itself.%s"
              .formatted(after.name(), cause));
    }
  }

  private ManifestFile parse(FileText file) {
    return parser.parse(file.name(), file.text().getBytes(UTF_8));
  }

  private static List<JsonNode> trees(ManifestFile file, Predicate<Manifest.Id> chosen) {
    return file.manifests().stream().filter(m -> chosen.test(m.id())).map(Manifest::tree).toList();
  }

  /** A reader, or a crash, finds the old file or the new one and never a part. */
  private void replace(FileText before, FileText after) {
    try {
      Path link = folder.toRealPath().resolve(before.name());
      Path file = Files.exists(link, LinkOption.NOFOLLOW_LINKS) ? link.toRealPath() : link;
      if (!file.startsWith(folder.toRealPath())) {
        throw StoreException.forbidden(
            before.name() + " is a link that leaves the manifests folder.");
      }
      Path draft = file.resolveSibling("." + UUID.randomUUID() + ".tmp");
      try {
        if (Files.exists(file)) {
          Files.copy(file, draft, COPY_ATTRIBUTES);
        }
        Files.writeString(draft, after.text(), CREATE, WRITE, TRUNCATE_EXISTING, SYNC);
        if (!load(before.name()).equals(before)) {
          throw StoreException.conflict(before.name() + " was changed during the save.");
        }
        if (after.text().isBlank() && file.equals(link)) {
          Files.delete(file);
        } else {
          Files.move(draft, file, ATOMIC_MOVE);
        }
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw failed("write", before.name(), e);
    }
  }

  private static StoreException failed(String verb, String name, IOException e) {
    String cause =
        e instanceof AccessDeniedException
            ? "permission denied"
            : e instanceof FileSystemException file ? file.getReason() : e.getMessage();
    return StoreException.unavailable(
        "Rouse cannot %s %s: %s."
            .formatted(verb, name, Objects.requireNonNullElse(cause, "it is gone")));
  }
}
