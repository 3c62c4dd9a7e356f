package dev.rouse.console;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rouse.manifest.Problem;
import dev.rouse.route.ObjectKey;
import dev.rouse.store.StoreException;
import dev.rouse.text.Printable;
import jakarta.ws.rs.core.Response.Status;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request that is not carried out, with its HTTP status and a sentence for the user. */
public final class Refusal extends RuntimeException {
  private final int status;
  private final List<Problem> problems;

  public Refusal(int status, String message) {
    this(status, message, List.of());
  }

  private Refusal(int status, String message, List<Problem> problems) {
    super(message, null, false, false);
    this.status = status;
    this.problems = List.copyOf(problems);
  }

  public static Refusal badRequest(String message) {
    return new Refusal(400, message);
  }

  /** Also for a route that the user may not see, so that its existence stays unknown. */
  public static Refusal noRoute(ObjectKey key) {
    return new Refusal(404, "There is no route " + Printable.of(key.toString()) + ".");
  }

  public static Refusal invalid(List<Problem> problems) {
    return new Refusal(422, "The manifest is not valid; nothing was saved.", problems);
  }

  /** For a defect, whose trace is for the log alone. */
  public static Refusal defect() {
    return new Refusal(500, "Rouse failed; its log has the cause.");
  }

  /** The refusal that caused a failure, however the container wrapped it; empty for a defect. */
  public static Optional<Refusal> behind(@Nullable Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Refusal refusal) {
        return Optional.of(refusal);
      }
      if (cause instanceof StoreException store) {
        return Optional.of(of(store));
      }
    }
    return Optional.empty();
  }

  private static Refusal of(StoreException e) {
    int status =
        switch (e.reason()) {
          case CONFLICT -> 412;
          case FORBIDDEN -> 403;
          case REJECTED -> 422;
          case UNAVAILABLE -> 503;
        };
    return new Refusal(status, String.valueOf(e.getMessage()));
  }

  public int status() {
    return status;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }

  /** What is wrong with a manifest, field by field. */
  public List<Problem> problems() {
    return problems;
  }

  /** The status in words. */
  public String title() {
    return switch (status) {
      case 412 -> "Conflict";
      case 422 -> "Invalid";
      default ->
          Optional.ofNullable(Status.fromStatusCode(status))
              .map(Object::toString)
              .orElse("Refused");
    };
  }

  /** As {@code application/problem+json}. */
  public String toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("title", title()).put("status", status).put("detail", getMessage());
    for (Problem problem : problems) {
      json.withArray("problems")
          .addObject()
          .put("severity", problem.isError() ? "error" : "warning")
          .put("field", problem.field())
          .put("line", problem.line())
          .put("message", problem.message());
    }
    return json.toString();
  }
}
