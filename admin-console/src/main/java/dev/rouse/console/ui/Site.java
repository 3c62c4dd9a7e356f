package dev.rouse.console.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.console.security.User;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.net.URLEncoder;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** What every page needs: links, formats and a few facts of the server. */
@Named
@ApplicationScoped
public class Site {
  @Inject Settings settings;

  /** A page of the console, with a parameter for each name and value that follow. */
  static String link(String page, String... parameters) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    for (int i = 0; i < parameters.length; i += 2) {
      if (!parameters[i + 1].isEmpty()) {
        query.add(parameters[i] + "=" + URLEncoder.encode(parameters[i + 1], UTF_8));
      }
    }
    return Visit.request().getContextPath() + "/" + page + query;
  }

  /** Empty on Liberty; other servers put the console below a path. */
  public String getRoot() {
    return Visit.request().getContextPath();
  }

  public String routeLink(String page, String namespace, String name) {
    return link(page, "route", namespace + "/" + name);
  }

  /** With fewer decimals the larger it is: 0.25, 12.3, 1,204. */
  public String number(double value) {
    String pattern = value >= 100 ? "#,##0" : value >= 10 ? "0.#" : "0.##";
    return new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT)).format(value);
  }

  public String duration(long millis) {
    return millis < 1000 ? millis + " ms" : number(millis / 1000.0) + " s";
  }

  public String join(List<String> items) {
    return String.join(", ", items);
  }

  public String getRole() {
    User.Role role = Visit.user().role();
    return role == User.Role.KUBERNETES ? "Kubernetes user" : role.name().toLowerCase(Locale.ROOT);
  }

  public boolean isLocal() {
    return ServerSettings.isLocal(settings);
  }
}
