package dev.rouse.local;

import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A replica's process and its children. Closing it kills them all.
 *
 * <p>Where there is {@code setsid}, they form a group of their own, which a terminal's Ctrl-C does
 * not reach before Rouse has drained. A guard then kills that group when its input closes, as it
 * does even if Rouse is killed.
 */
final class ProcessTree implements AutoCloseable {
  private static final String GUARD = "read -r _; kill -s KILL -- \"-$1\"";
  private static final long POLL_MILLIS = 10;
  private static final Optional<String> SETSID =
      Stream.of(Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
          .map(folder -> new File(folder, "setsid"))
          .filter(file -> file.isAbsolute() && file.canExecute())
          .map(File::getPath)
          .findFirst();

  /**
   * Finding a process's children reads the whole process table. Many apps fall asleep on one tick,
   * and must leave a processor to those that are waking.
   */
  private static final Semaphore SEARCHES =
      new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), true);

  private final Process process;
  private final Ledger ledger;
  private @Nullable Process guard;

  private ProcessTree(Process process, Ledger ledger) {
    this.process = process;
    this.ledger = ledger;
  }

  static ProcessTree start(ProcessBuilder builder, Ledger ledger) throws IOException {
    SETSID.ifPresent(setsid -> builder.command().addAll(0, List.of(setsid, "--")));
    ProcessTree tree = new ProcessTree(builder.start(), ledger);
    try {
      if (SETSID.isPresent()) {
        tree.guard =
            new ProcessBuilder(
                    SETSID.get(),
                    "/bin/sh",
                    "-c",
                    GUARD,
                    "rouse-guard",
                    String.valueOf(tree.process.pid()))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
      }
      ledger.add(tree.process.toHandle());
      return tree;
    } catch (IOException e) {
      tree.close();
      throw e;
    }
  }

  static void kill(ProcessHandle root) {
    members(root).forEach(ProcessHandle::destroyForcibly);
  }

  Process process() {
    return process;
  }

  /** Sends SIGTERM to all, and SIGKILL to those left after the grace period; true if none was. */
  boolean terminate(Duration grace) throws InterruptedException {
    List<ProcessHandle> members = members(process.toHandle());
    members.forEach(ProcessHandle::destroy);
    long begun = System.nanoTime();
    while (members.stream().anyMatch(ProcessTree::isRunning)) {
      if (System.nanoTime() - begun >= grace.toNanos()) {
        members.forEach(ProcessTree::kill);
        return false;
      }
      Thread.sleep(POLL_MILLIS);
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    kill(process.toHandle());
    if (guard != null) {
      guard.getOutputStream().close();
    }
    ledger.remove(process.toHandle());
  }

  /** Listed before any is signalled, since an orphan is nobody's descendant. */
  static List<ProcessHandle> members(ProcessHandle root) {
    if (!root.isAlive()) {
      return List.of();
    }
    SEARCHES.acquireUninterruptibly();
    try {
      return Stream.concat(Stream.of(root), root.descendants()).toList();
    } finally {
      SEARCHES.release();
    }
  }

  /** An orphan that has ended but that nobody collects counts as alive, yet has no command. */
  static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
