package dev.rouse.console.api;

import dev.rouse.console.editing.PageEditing;
import dev.rouse.console.editing.PageId;
import dev.rouse.console.editing.PageKind;
import dev.rouse.console.editing.PageText;
import dev.rouse.console.editing.Previews;
import dev.rouse.console.security.User;
import dev.rouse.route.ObjectKey;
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

/** A route's own pages. */
@Path("/routes")
@Produces(MediaType.APPLICATION_JSON)
@RequestScoped
public class RoutePagesResource {
  private static final String PAGE = "/{namespace}/{name}/pages/{page}";

  @Inject PageEditing editing;
  @Inject Previews previews;
  @Inject HttpServletRequest request;

  @GET
  @Path(PAGE)
  @Operation(summary = "Read a route's maintenance, waiting or placeholder page")
  @APIResponseSchema(PageText.class)
  public Response read(
      @PathParam("namespace") String namespace,
      @PathParam("name") String name,
      @PathParam("page") String page) {
    return calls(namespace, name, page).read();
  }

  @PUT
  @Path(PAGE)
  @Consumes({MediaType.APPLICATION_JSON, MediaType.TEXT_HTML})
  @Operation(summary = "Replace a route's page")
  @APIResponseSchema(PageText.class)
  public Response write(
      @PathParam("namespace") String namespace,
      @PathParam("name") String name,
      @PathParam("page") String page,
      @HeaderParam("If-Match") @Nullable String ifMatch,
      InputStream body)
      throws IOException {
    return calls(namespace, name, page)
        .write(ifMatch, String.valueOf(request.getContentType()), body);
  }

  @POST
  @Path(PAGE + "/preview")
  @Consumes(MediaType.TEXT_HTML)
  @Operation(summary = "Render a route's page without saving it")
  public PagesResource.Preview preview(
      @PathParam("namespace") String namespace,
      @PathParam("name") String name,
      @PathParam("page") String page,
      InputStream body)
      throws IOException {
    return calls(namespace, name, page).preview(previews, body);
  }

  private PageCalls calls(String namespace, String name, String page) {
    PageId id = new PageId(Optional.of(new ObjectKey(namespace, name)), PageKind.named(page));
    return new PageCalls(editing, User.of(request), id);
  }
}
