package dev.rouse.console.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.console.Refusal;
import dev.rouse.store.StoreException;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URLEncoder;
import java.time.Clock;
import java.util.Base64;
import java.util.Optional;
import java.util.Set;

/** Finds the user of each request that {@code web.xml} protects, by its header or its session. */
@ApplicationScoped
public class Authentication implements HttpAuthenticationMechanism {
  @Inject Accounts accounts;
  @Inject Clock clock;

  @Override
  public AuthenticationStatus validateRequest(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
    if (!context.isProtected()) {
      return context.doNothing();
    }
    try {
      Optional<User> user = find(request);
      if (user.isPresent()) {
        request.setAttribute(User.ATTRIBUTE, user.get());
        return context.notifyContainerAboutLogin(user.get().name(), Set.of("viewer"));
      }
      challenge(request, response);
    } catch (Refusal | StoreException e) {
      Replies.refuse(response, Refusal.behind(e).orElseThrow());
    }
    return AuthenticationStatus.SEND_CONTINUE;
  }

  private Optional<User> find(HttpServletRequest request) {
    String header = request.getHeader("Authorization");
    if (isApi(request) && header != null) {
      return byHeader(header, request.getRemoteAddr());
    }
    // The pages only read from the API, so a cookie never changes anything through it.
    if (isApi(request) && !BrowserGuard.isSafe(request)) {
      return Optional.empty();
    }
    return Login.of(request).flatMap(login -> login.userAt(clock.instant()));
  }

  private Optional<User> byHeader(String header, String client) {
    String[] parts = header.strip().split(" +", 2);
    if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
      return accounts.byToken(parts[1], client);
    }
    if (parts.length < 2 || !parts[0].equalsIgnoreCase("Basic")) {
      return Optional.empty();
    }
    String[] pair;
    try {
      pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8).split(":", 2);
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
    return accounts.byPassword(pair[0], pair.length == 2 ? pair[1] : "", client);
  }

  private static void challenge(HttpServletRequest request, HttpServletResponse response) {
    boolean fromScript =
        request.getHeader("X-Requested-With") != null || request.getHeader("Faces-Request") != null;
    if (!fromScript && !isApi(request)) {
      String query = request.getQueryString() == null ? "" : "?" + request.getQueryString();
      String next = Replies.path(request) + query;
      Replies.redirect(
          request,
          response,
          next.equals("/") ? "/login" : "/login?next=" + URLEncoder.encode(next, UTF_8));
      return;
    }
    response.setHeader("WWW-Authenticate", "Bearer realm=\"Rouse\"");
    // Offered to a page's script, Basic would open the browser's own password dialog.
    if (!fromScript) {
      response.addHeader("WWW-Authenticate", "Basic realm=\"Rouse\", charset=\"UTF-8\"");
    }
    Replies.refuse(response, new Refusal(401, "Send a valid password or bearer token."));
  }

  static boolean isApi(HttpServletRequest request) {
    return Replies.path(request).startsWith("/api/");
  }
}
