package dev.rouse.admin;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.rouse.admission.Counts;
import dev.rouse.admission.LiveRoute;
import dev.rouse.admission.LiveRoutes;
import java.io.IOException;
import java.io.OutputStream;

/** The add-on's {@code /queue}: each route's counts on this proxy. */
final class QueueReport {
  private final JsonFactory factory = new JsonFactory();
  private final LiveRoutes routes;

  QueueReport(LiveRoutes routes) {
    this.routes = routes;
  }

  void write(OutputStream out) throws IOException {
    try (JsonGenerator json = factory.createGenerator(out)) {
      json.writeStartObject();
      for (LiveRoute route : routes.all()) {
        Counts counts = route.counts();
        json.writeObjectFieldStart(route.route().key().toString());
        json.writeNumberField("Concurrency", counts.inFlight());
        json.writeNumberField("RequestCount", counts.requests());
        json.writeEndObject();
      }
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
