package dev.rouse.launch;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.rouse.lifecycle.StartException;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * The folder of {@code ROUSE_STATE_DIR}. It is for one process at a time: a second would take the
 * first one's replicas for leftovers, and stop them.
 */
public final class StateFolder {
  /** Liberty holds this lock for as long as it runs. */
  private static final String LIBERTY_LOCK = "liberty/servers/rouse/workarea/.sLock";

  private static final String LOCK = "rouse.lock";

  private final Path path;

  public StateFolder(Settings settings) {
    path = settings.get(ServerSettings.STATE_DIR);
  }

  public Path path() {
    return path;
  }

  /**
   * Creates the folder, and holds it until the result is closed or the process ends.
   *
   * @throws StartException if another Rouse runs in it, or it cannot be written
   */
  public Closeable lock() {
    try {
      if (!Files.exists(path)) {
        // It holds the keys of the console's logins.
        Files.setPosixFilePermissions(
            Files.createDirectories(path), PosixFilePermissions.fromString("rwx------"));
      }
      // The JVM's java.io.tmpdir.
      Files.createDirectories(path.resolve("tmp"));
      if (Files.exists(path.resolve(LIBERTY_LOCK))) {
        lock(LIBERTY_LOCK).close();
      }
      return lock(LOCK);
    } catch (IOException e) {
      throw notWritable(e);
    }
  }

  private FileChannel lock(String file) throws IOException {
    FileChannel channel = FileChannel.open(path.resolve(file), CREATE, WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw new StartException(
          "Another Rouse runs in %s. Stop it, or set ROUSE_STATE_DIR to another folder."
              .formatted(Printable.of(path.toString())));
    }
    return channel;
  }

  public StartException notWritable(IOException cause) {
    return new StartException(
        "Cannot write to %s (%s). Set ROUSE_STATE_DIR to a writable folder."
            .formatted(Printable.of(path.toString()), Printable.of(cause.toString())),
        cause);
  }
}
