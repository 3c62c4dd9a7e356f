package dev.rouse.console.api;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.InputStream;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The API's description. The build makes it, as a server's {@code /openapi} needs no login. */
@Path("/openapi")
@Produces(MediaType.APPLICATION_JSON)
@RequestScoped
public class OpenApiResource {

  @GET
  @Operation(summary = "Read this document")
  public InputStream openApi() {
    return requireNonNull(OpenApiResource.class.getResourceAsStream("openapi.json"));
  }
}
