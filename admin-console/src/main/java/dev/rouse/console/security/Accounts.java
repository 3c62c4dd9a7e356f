package dev.rouse.console.security;

import dev.rouse.console.security.Throttle.Attempt;
import dev.rouse.console.security.User.Role;
import dev.rouse.lifecycle.Part;
import dev.rouse.settings.ConsoleSettings;
import dev.rouse.settings.InvalidSettingException;
import dev.rouse.settings.ServerSettings;
import dev.rouse.settings.Setting;
import dev.rouse.settings.Settings;
import dev.rouse.store.Storage;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;

/** Checks passwords and tokens. None has a default. */
@Singleton
final class Accounts implements Part {
  private static final Logger LOG = Logger.getLogger(Accounts.class.getName());

  /** Too long to guess, which is why a right token is never made to wait. */
  private static final int MIN_TOKEN_LENGTH = 24;

  private final Settings settings;
  private final Storage storage;
  private final Throttle throttle;
  private final String adminPassword;

  @Inject
  Accounts(Settings settings, Instance<Storage> storages, Clock clock) {
    this(
        settings,
        storages.stream()
            .filter(storage -> storage.platform().equals(settings.get(ServerSettings.PLATFORM)))
            .findFirst()
            .orElseThrow(),
        new Throttle(clock));
  }

  Accounts(Settings settings, Storage storage, Throttle throttle) {
    this.settings = settings;
    this.storage = storage;
    this.throttle = throttle;
    this.adminPassword = settings.get(ServerSettings.ADMIN_PASSWORD).orElseGet(Secrets::random);
  }

  @Override
  public Stage stage() {
    return Stage.FOUNDATION;
  }

  @Override
  public boolean enabled(Settings given) {
    return given.hasRole(dev.rouse.settings.Role.CONSOLE);
  }

  @Override
  public void start() {
    for (Setting<Optional<String>> token :
        List.of(ConsoleSettings.OPERATOR_TOKEN, ConsoleSettings.VIEWER_TOKEN)) {
      if (settings.get(token).filter(text -> text.length() < MIN_TOKEN_LENGTH).isPresent()) {
        throw new InvalidSettingException(
            "%s is too short. Use %d random characters or more."
                .formatted(token, MIN_TOKEN_LENGTH));
      }
    }
    if (settings.get(ServerSettings.ADMIN_PASSWORD).isEmpty()) {
      LOG.info("The console's password for admin, until the next start: " + adminPassword);
    }
  }

  @Override
  public void stop() {}

  /** Synchronized, so that guesses sent together cannot all pass the throttle. */
  synchronized Optional<User> byPassword(String name, String password, String client) {
    // Unknown names share one count, so that inventing them cannot push the real ones out.
    Attempt attempt =
        new Attempt(name.equals("admin") || name.equals("viewer") ? name : "?", client);
    throttle.check(attempt);
    if (name.equals("admin") && Secrets.match(adminPassword, password)) {
      return Optional.of(user(name, Role.OPERATOR));
    }
    if (name.equals("viewer") && matches(ConsoleSettings.VIEWER_PASSWORD, password)) {
      return Optional.of(user(name, Role.VIEWER));
    }
    return failed(attempt);
  }

  Optional<User> byToken(String token, String client) {
    if (matches(ConsoleSettings.OPERATOR_TOKEN, token)) {
      return Optional.of(user("operator token", Role.OPERATOR));
    }
    if (matches(ConsoleSettings.VIEWER_TOKEN, token)) {
      return Optional.of(user("viewer token", Role.VIEWER));
    }
    Attempt attempt = new Attempt("a token", client);
    return storage
        .logIn(token, () -> throttle.check(attempt))
        .map(grant -> new User(Role.KUBERNETES, grant))
        .or(
            () -> {
              throttle.check(attempt);
              return failed(attempt);
            });
  }

  User user(String name, Role role) {
    return User.of(name, role, storage.store());
  }

  private boolean matches(Setting<Optional<String>> secret, String offered) {
    return settings.get(secret).filter(known -> Secrets.match(known, offered)).isPresent();
  }

  private Optional<User> failed(Attempt attempt) {
    throttle.failed(attempt);
    String account = attempt.account().equals("?") ? "an unknown user" : attempt.account();
    LOG.warning("Failed login with %s from %s".formatted(account, attempt.client()));
    return Optional.empty();
  }
}
