package dev.rouse.admission;

import dev.rouse.lifecycle.Part;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Keeps the server unready until it has its routes, and fails the probe path once it drains. */
@Singleton
public final class AdmissionReadiness implements Part {
  private final LiveRoutes routes;
  private final Interceptor interceptor;

  @Inject
  public AdmissionReadiness(LiveRoutes routes, Interceptor interceptor) {
    this.routes = routes;
    this.interceptor = interceptor;
  }

  @Override
  public Stage stage() {
    return Stage.FOUNDATION;
  }

  @Override
  public void start() {}

  @Override
  public Optional<String> notReady() {
    return routes.isLoaded() ? Optional.empty() : Optional.of("the routes are not loaded yet");
  }

  @Override
  public void shuttingDown() {
    interceptor.beginDraining();
  }

  @Override
  public void stop() {}
}
