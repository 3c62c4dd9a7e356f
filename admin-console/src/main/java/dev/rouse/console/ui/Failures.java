package dev.rouse.console.ui;

import dev.rouse.console.Refusal;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.primefaces.util.EscapeUtils;

/** The error page. It does without Faces, which may be what failed, and never shows a trace. */
@WebServlet("/failure")
public class Failures extends HttpServlet {
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%2$s · Rouse</title>
      <script src="%1$s/assets/theme.js"></script>
      <link rel="stylesheet" href="%1$s/assets/base.css">
      <link rel="stylesheet" href="%1$s/assets/layout.css">
      <link rel="icon" href="%1$s/assets/logo.svg">
      <main class="gate"><div class="card">
        <h1>%2$s</h1>
        <p>%3$s</p>
        <a class="button" href="%1$s/">Back to the routes</a>
      </div></main>
      </html>
      """;

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    int status =
        request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
            ? code
            : 404;
    show(
        status < 500 ? new Refusal(status, "There is no such page.") : Refusal.defect(),
        request,
        response);
  }

  static void show(Refusal refusal, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.setStatus(refusal.status());
    response.setContentType("text/html; charset=utf-8");
    response
        .getWriter()
        .print(
            PAGE.formatted(
                request.getContextPath(),
                refusal.title(),
                EscapeUtils.forHtml(refusal.getMessage())));
  }
}
