package dev.rouse.console.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.console.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The answers that are given before a request reaches a page or the API. */
final class Replies {
  /** The code editor and PrimeFaces write styles, so only those may be inline. */
  static final String POLICY =
      "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:;"
          + " object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  private static final Pattern OWN_PAGE = Pattern.compile("/[a-z]*(\\?[\\w%&=./+*-]*)?");

  private Replies() {}

  static void protect(HttpServletResponse response) {
    response.setHeader("Content-Security-Policy", POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Referrer-Policy", "same-origin");
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
  }

  static void refuse(HttpServletResponse response, Refusal refusal) {
    protect(response);
    response.setStatus(refusal.status());
    response.setHeader("Cache-Control", "no-store");
    response.setContentType("application/problem+json");
    send(response, refusal.toJson());
  }

  /** Commits the answer, which Liberty would otherwise replace with one of its own. */
  private static void send(HttpServletResponse response, String body) {
    try {
      response.getOutputStream().write(body.getBytes(UTF_8));
      response.flushBuffer();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** By path alone, which stays right behind an ingress or a port-forward. */
  static void redirect(HttpServletRequest request, HttpServletResponse response, String path) {
    response.setStatus(HttpServletResponse.SC_SEE_OTHER);
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("Location", request.getContextPath() + path);
    send(response, "");
  }

  /** Where to go after a login: one of the console's pages, never another site. */
  static String ownPage(@Nullable String wanted) {
    return wanted != null && OWN_PAGE.matcher(wanted).matches() ? wanted : "/";
  }

  /** The decoded and normalised path below the context root. */
  static String path(HttpServletRequest request) {
    return request.getServletPath() + Objects.requireNonNullElse(request.getPathInfo(), "");
  }
}
