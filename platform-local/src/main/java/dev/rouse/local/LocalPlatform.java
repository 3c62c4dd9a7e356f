package dev.rouse.local;

import dev.rouse.catalog.Catalog;
import dev.rouse.endpoints.Services;
import dev.rouse.lifecycle.StartException;
import dev.rouse.lifecycle.Threads;
import dev.rouse.manifest.ManifestFile;
import dev.rouse.manifest.ManifestParser;
import dev.rouse.platform.Fleet;
import dev.rouse.platform.Platform;
import dev.rouse.platform.Workloads;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import dev.rouse.text.Printable;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Serves the manifests of a folder, and runs their Deployments as processes. */
@Singleton
final class LocalPlatform implements Platform {
  static final String NAME = "local";

  private static final Logger LOG = Logger.getLogger(LocalPlatform.class.getName());

  private final Path root;
  private final Path state;
  private final Catalog catalog;
  private final ManifestParser parser;
  private final Machine machine;
  private final Deployments deployments;
  private final Fleet fleet;
  private final ExecutorService watcher =
      Executors.newSingleThreadExecutor(Threads.named("folder"));
  private final CountDownLatch stopping = new CountDownLatch(1);

  @Inject
  LocalPlatform(Settings settings, Catalog catalog, Services services, ManifestParser parser) {
    this.root = settings.get(ServerSettings.MANIFESTS_DIR).toAbsolutePath().normalize();
    this.state = settings.get(ServerSettings.STATE_DIR).toAbsolutePath().normalize();
    this.catalog = catalog;
    this.parser = parser;
    this.machine = new Machine(root, state);
    this.deployments = new Deployments(machine, services);
    this.fleet = ListedFleet.of(settings);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void start() {
    if (!Files.isDirectory(root)) {
      throw new StartException(
          Printable.quoted(root.toString())
              + " is not a folder. Set ROUSE_MANIFESTS_DIR to a folder of manifests.");
    }
    machine.killLeftovers();
    catalog.alsoRead(LocalReaders.ALL);
    Folder folder = new Folder(root, Set.of(state), parser);
    publish(folder);
    watcher.execute(() -> watch(folder));
  }

  @Override
  public void stop() {
    stopping.countDown();
    watcher.shutdown();
    try {
      watcher.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    deployments.stop();
  }

  @Override
  public Workloads workloads() {
    return deployments;
  }

  @Override
  public Fleet fleet() {
    return fleet;
  }

  private void watch(Folder folder) {
    try {
      while (!stopping.await(folder.pause().toMillis(), TimeUnit.MILLISECONDS)) {
        look(folder);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void look(Folder folder) {
    try {
      if (folder.look(System.nanoTime())) {
        publish(folder);
        LOG.info(
            "Reloaded the manifests; routes in service: " + catalog.snapshot().served().size());
      }
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "Failed to reload the manifests", e);
    }
  }

  private void publish(Folder folder) {
    ManifestFile contents = folder.contents();
    catalog.replaceAll(contents.manifests(), contents.problems(), deployments::update);
  }
}
