package dev.rouse.console.ui;

import dev.rouse.console.security.OpenId;
import dev.rouse.settings.ConsoleSettings;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Settings;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;

/** The ways in that the login page offers, and why the last one failed. */
@Named("loginView")
@RequestScoped
public class LoginView {
  @Inject Settings settings;
  @Inject OpenId openId;

  public String getOpenIdLink() {
    return Site.link("session/openid", "next", Visit.parameter("next"));
  }

  public boolean isOpenId() {
    return openId.isOffered();
  }

  /** Whether there is a field for a token. */
  public boolean isTokens() {
    return !ServerSettings.isLocal(settings)
        || settings.get(ConsoleSettings.OPERATOR_TOKEN).isPresent()
        || settings.get(ConsoleSettings.VIEWER_TOKEN).isPresent();
  }

  /** Chosen by a code, so that a link cannot put words of its own on the login page. */
  public String getFailure() {
    return switch (Visit.parameter("failed")) {
      case "wrong" -> "That is not a valid login.";
      case "throttled" -> "Too many failed logins. Wait a minute, then try again.";
      case "cluster" -> "The Kubernetes API cannot be reached. Try again.";
      case "role" -> "You are in none of the groups that may use Rouse.";
      case "provider" -> "Single sign-on failed. The server's log has the cause.";
      default -> "";
    };
  }
}
