package dev.rouse.console.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rouse.console.Refusal;
import dev.rouse.console.editing.PageEditing;
import dev.rouse.console.editing.PageId;
import dev.rouse.console.editing.PageText;
import dev.rouse.console.editing.Previews;
import dev.rouse.console.security.User;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** What the pages of a route and the global ones have in common. */
record PageCalls(PageEditing editing, User user, PageId id) {
  Response read() {
    return reply(editing.open(user, id));
  }

  /** The body is the page itself, or JSON with its other parts too. */
  Response write(@Nullable String ifMatch, String contentType, InputStream body)
      throws IOException {
    String version = Versions.matching(ifMatch, editing.open(user, id).version());
    PageEditing.Change change =
        contentType.contains("json")
            ? change(Bodies.objectWith("body", body))
            : new PageEditing.Change(Bodies.text(body), null, null);
    return reply(editing.save(user, id, change, version));
  }

  PagesResource.Preview preview(Previews previews, InputStream body) throws IOException {
    boolean template = editing.open(user, id).template();
    return new PagesResource.Preview(previews.render(id, Bodies.text(body), template));
  }

  private static PageEditing.Change change(JsonNode json) {
    if (json.hasNonNull("enabled") && !json.get("enabled").isBoolean()) {
      throw Refusal.badRequest("\"enabled\" must be true or false.");
    }
    return new PageEditing.Change(
        json.path("body").asText(),
        json.hasNonNull("status") ? json.get("status").asText() : null,
        json.hasNonNull("enabled") ? json.get("enabled").asBoolean() : null);
  }

  private static Response reply(PageText page) {
    return Response.ok(page).tag(page.version()).build();
  }
}
