package dev.rouse.console.security;

import dev.rouse.console.Refusal;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.store.Grant;
import dev.rouse.store.Grant.Verb;
import dev.rouse.store.ManifestStore;
import dev.rouse.text.Printable;
import jakarta.servlet.ServletRequest;

/** Someone who has logged in. Every bean that shows or changes a route asks this first. */
public record User(Role role, Grant grant) {
  static final String ATTRIBUTE = "user";

  /** How the user's rights are decided. */
  public enum Role {
    VIEWER,
    OPERATOR,
    /** By the cluster, for each namespace. */
    KUBERNETES
  }

  /** A viewer or an operator of all namespaces, for whom Rouse acts with its own rights. */
  static User of(String name, Role role, ManifestStore store) {
    return new User(role, new Everywhere(name, role == Role.OPERATOR, store));
  }

  /** The user whom {@link Authentication} found for the request. */
  public static User of(ServletRequest request) {
    if (request.getAttribute(ATTRIBUTE) instanceof User user) {
      return user;
    }
    throw new Refusal(401, "Log in first.");
  }

  public String name() {
    return grant.name();
  }

  public boolean sees(Manifest.Id id) {
    return grant.may(Verb.SEE, id.kind(), id.key().namespace());
  }

  public boolean edits(Manifest.Id id) {
    return grant.may(Verb.EDIT, id.kind(), id.key().namespace());
  }

  /** The store through which this user changes that object. */
  public ManifestStore writerOf(Manifest.Id id) {
    checkEdits(id);
    return grant.store();
  }

  public void checkEdits(Manifest.Id id) {
    if (!edits(id)) {
      throw new Refusal(
          403,
          role == Role.VIEWER
              ? "You are logged in as a viewer; only an operator may change this."
              : "You may not change %s.".formatted(Printable.of(id.toString())));
    }
  }

  private record Everywhere(String name, boolean edits, ManifestStore store) implements Grant {
    @Override
    public boolean may(Verb verb, Kind kind, String namespace) {
      return edits || verb == Verb.SEE;
    }
  }
}
