package dev.rouse.console.api;

import dev.rouse.console.security.User;
import dev.rouse.console.tester.RouteTester;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The route tester. */
@Path("/test")
@Produces(MediaType.APPLICATION_JSON)
@RequestScoped
public class TesterResource {
  @Inject RouteTester tester;
  @Inject HttpServletRequest request;

  @GET
  @Operation(summary = "Tell which route a request would reach, and why the others lose")
  public RouteTester.Trial test(
      @QueryParam("url") @DefaultValue("") String url, @QueryParam("header") List<String> headers) {
    return tester.test(User.of(request), url, headers);
  }
}
