package dev.rouse.local;

import dev.rouse.catalog.Readings;
import dev.rouse.catalog.Snapshot;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.manifest.Reader;
import dev.rouse.reading.EndpointSlice;
import dev.rouse.reading.ServiceSpec;
import java.util.Collection;
import java.util.List;

/** What only the local platform reads through the catalog. */
final class LocalReaders {
  static final List<Reader<?>> ALL =
      List.of(ServiceSpec.READER, EndpointSlice.READER, Deployment.READER);

  private LocalReaders() {}

  /** What the catalog would make of these objects. */
  static Snapshot check(Collection<Manifest> manifests, List<Problem> fileProblems) {
    Readings readings = new Readings();
    readings.alsoRead(ALL);
    readings.replaceAll(manifests, fileProblems);
    return readings.snapshot();
  }
}
