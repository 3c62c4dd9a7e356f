package dev.rouse.console.api;

import dev.rouse.console.editing.PageEditing;
import dev.rouse.console.editing.PageId;
import dev.rouse.console.editing.PageKind;
import dev.rouse.console.editing.PageText;
import dev.rouse.console.editing.Previews;
import dev.rouse.console.security.User;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;

/** The pages of routes that have none of their own. */
@Path("/pages/{page}")
@Produces(MediaType.APPLICATION_JSON)
@RequestScoped
public class PagesResource {
  @Inject PageEditing editing;
  @Inject Previews previews;
  @Inject HttpServletRequest request;

  @GET
  @Operation(summary = "Read the global maintenance, waiting or placeholder page")
  @APIResponseSchema(PageText.class)
  public Response read(@PathParam("page") String page) {
    return calls(page).read();
  }

  @PUT
  @Consumes({MediaType.APPLICATION_JSON, MediaType.TEXT_HTML})
  @Operation(summary = "Replace a global page")
  @APIResponseSchema(PageText.class)
  public Response write(
      @PathParam("page") String page,
      @HeaderParam("If-Match") @Nullable String ifMatch,
      InputStream body)
      throws IOException {
    return calls(page).write(ifMatch, String.valueOf(request.getContentType()), body);
  }

  @POST
  @Path("/preview")
  @Consumes(MediaType.TEXT_HTML)
  @Operation(summary = "Render a global page without saving it")
  public Preview preview(@PathParam("page") String page, InputStream body) throws IOException {
    return calls(page).preview(previews, body);
  }

  private PageCalls calls(String page) {
    return new PageCalls(
        editing, User.of(request), new PageId(Optional.empty(), PageKind.named(page)));
  }

  /** Wrapped in JSON, so that no page is ever served as HTML from the console's origin. */
  public record Preview(String body) {}
}
