package dev.rouse.console.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.console.Refusal;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Turns every failure into {@code application/problem+json}. A defect's trace goes to the log
 * alone.
 */
@Provider
public class Problems implements ExceptionMapper<Throwable> {
  private static final Logger LOG = Logger.getLogger(Problems.class.getName());

  @Override
  public Response toResponse(Throwable failure) {
    Refusal refusal = Refusal.behind(failure).orElseGet(() -> explain(failure));
    Response.ResponseBuilder response = Response.status(refusal.status());
    if (failure instanceof WebApplicationException web && refusal.status() == 405) {
      response.allow(web.getResponse().getAllowedMethods());
    }
    return response
        .type("application/problem+json")
        .entity(refusal.toJson().getBytes(UTF_8))
        .build();
  }

  private static Refusal explain(Throwable failure) {
    if (failure instanceof WebApplicationException web && web.getResponse().getStatus() < 500) {
      return new Refusal(
          web.getResponse().getStatus(),
          "The API does not take this request; see /api/v1/openapi.");
    }
    LOG.log(Level.WARNING, "An API request failed", failure);
    return Refusal.defect();
  }
}
