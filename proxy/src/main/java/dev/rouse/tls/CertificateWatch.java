package dev.rouse.tls;

import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import dev.rouse.route.Route;
import dev.rouse.settings.Settings;
import dev.rouse.tls.CertificateFiles.Contents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Logger;

/** Keeps the certificates current. What has become unreadable leaves the last good ones serving. */
final class CertificateWatch implements Supplier<Certificates> {
  private static final Logger LOG = Logger.getLogger(CertificateWatch.class.getName());

  private final CertificateFiles files;
  private final LiveRoutes routes;
  private final RouteCertificates secrets = new RouteCertificates();
  private Contents contents;
  private List<Certificates.Claim> claims = List.of();
  private List<String> reported = List.of();
  private volatile Certificates current;

  /** At the start there are no good ones to fall back on, so a fault in the files is thrown. */
  CertificateWatch(Settings settings, LiveRoutes routes) throws IOException {
    this.files = new CertificateFiles(settings);
    this.routes = routes;
    List<String> problems = new ArrayList<>();
    contents = files.read(problems::add);
    if (!problems.isEmpty()) {
      throw new IOException(problems.get(0));
    }
    current = Certificates.of(contents.own(), contents.trusted(), claims);
    refresh();
  }

  @Override
  public Certificates get() {
    return current;
  }

  /** One thread at a time may call this. */
  void refresh() {
    boolean filesChanged = refreshFiles();
    List<Route> all = routes.all().stream().map(LiveRoute::route).toList();
    List<Certificates.Claim> next = secrets.claims(all, routes.documents());
    if (filesChanged || !next.equals(claims)) {
      claims = next;
      current = Certificates.of(contents.own(), contents.trusted(), claims);
    }
  }

  private boolean refreshFiles() {
    List<String> problems = new ArrayList<>();
    Contents next = files.read(problems::add);
    problems.stream()
        .filter(problem -> !reported.contains(problem))
        .forEach(problem -> LOG.warning(problem + " Its last good version, if any, stays in use."));
    reported = problems;
    if (next.equals(contents)) {
      return false;
    }
    contents = next;
    LOG.info("Reloaded the TLS certificates");
    return true;
  }
}
