package dev.rouse.cluster.controlplane;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A process that can be stopped and started again, with its output in one log file. */
final class Program {
  private final ProcessBuilder builder;
  private final Path log;
  private volatile @Nullable Process process;

  Program(List<String> command, Map<String, String> environment, Path log) {
    this.log = log;
    builder = new ProcessBuilder(command).directory(log.getParent().toFile());
    builder.redirectErrorStream(true).redirectOutput(Redirect.appendTo(log.toFile()));
    builder.environment().keySet().retainAll(List.of("PATH", "JAVA_HOME"));
    builder.environment().putAll(environment);
  }

  /** Starts the program unless it is running. */
  void start() {
    try {
      if (!isRunning()) {
        process = builder.start();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean isRunning() {
    Process current = process;
    return current != null && current.isAlive();
  }

  long pid() {
    return Objects.requireNonNull(process, "not started").pid();
  }

  int awaitExit() throws InterruptedException {
    return Objects.requireNonNull(process, "not started").waitFor();
  }

  /** Sends SIGTERM, and SIGKILL to it and its children once the grace period is over. */
  void stop(Duration grace) throws InterruptedException {
    Process current = process;
    if (current == null) {
      return;
    }
    List<ProcessHandle> children = current.descendants().toList();
    if (!grace.isZero()) {
      current.destroy();
      current.waitFor(grace.toMillis(), TimeUnit.MILLISECONDS);
    }
    children.forEach(ProcessHandle::destroyForcibly);
    current.destroyForcibly().waitFor();
  }

  /** Runs the program to its end, which must be a success, and returns its output. */
  String run() throws IOException, InterruptedException {
    Files.deleteIfExists(log);
    if (builder.start().waitFor() != 0) {
      throw new IllegalStateException(builder.command() + " failed:\n" + output());
    }
    return output();
  }

  private String output() {
    try {
      return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
