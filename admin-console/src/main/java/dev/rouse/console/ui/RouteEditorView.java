package dev.rouse.console.ui;

import static java.util.Objects.requireNonNull;

import dev.rouse.console.Refusal;
import dev.rouse.console.editing.Checked;
import dev.rouse.console.editing.Diff;
import dev.rouse.console.editing.Merge;
import dev.rouse.console.editing.Owner;
import dev.rouse.console.editing.RouteEditing;
import dev.rouse.console.editing.RouteForm;
import dev.rouse.console.editing.Starters;
import dev.rouse.console.security.User;
import dev.rouse.manifest.Kind;
import dev.rouse.manifest.Manifest;
import dev.rouse.manifest.Problem;
import dev.rouse.route.ObjectKey;
import dev.rouse.store.Stored;
import jakarta.annotation.PostConstruct;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Creates, changes or deletes one route. The user's text stays here whatever a save comes to. */
@Named("editor")
@ViewScoped
public class RouteEditorView implements Serializable {
  @Inject transient RouteEditing editing;

  // Sessions live in memory alone, so nothing here is ever written out.
  private transient @Nullable Stored base;
  private transient @Nullable Stored theirs;
  private transient @Nullable RouteForm form;
  private transient List<Problem> problems = List.of();
  private Kind kind = Kind.INTERCEPTOR_ROUTE;
  private String text = "";
  private String failure = "";

  @PostConstruct
  void load() {
    base = Visit.route().map(key -> editing.open(Visit.user(), key)).orElse(null);
    kind =
        base != null
            ? base.manifest().kind()
            : Kind.named(Visit.parameter("kind"))
                .filter(Kind.ROUTES::contains)
                .orElse(Kind.INTERCEPTOR_ROUTE);
    text = base != null ? base.text() : Starters.route(kind);
    showForm();
  }

  public void showForm() {
    Manifest manifest = collect() ? Checked.of(text).manifest() : null;
    if (manifest != null) {
      kind = manifest.kind();
      form = new RouteForm(kind, text, base != null);
    }
    check();
  }

  public void showYaml() {
    if (collect()) {
      form = null;
      check();
    }
  }

  /** Opens the diff if the text is valid. */
  public void review() {
    Visit.answer("ready", collect() && check());
  }

  public void save() {
    Optional<Refusal> refusal =
        Visit.attempt(
            () -> {
              Stored saved =
                  base == null
                      ? editing.create(Visit.user(), text)
                      : editing.replace(Visit.user(), base.manifest().key(), text, base.version());
              Visit.answer("next", Site.link("route", "route", saved.manifest().key().toString()));
            });
    refusal.ifPresent(this::refused);
  }

  public void delete() {
    Stored opened = requireNonNull(base);
    Visit.attempt(() -> editing.delete(Visit.user(), opened.manifest().key(), opened.version()))
        .ifPresentOrElse(this::refused, () -> Visit.answer("next", Site.link("")));
  }

  /** Goes on from the other editor's version, with or without their changes. */
  public void resolve(boolean merge) {
    if (base == null || theirs == null || !collect()) {
      return;
    }
    try {
      text = merge ? Merge.of(base.text(), text, theirs.text()) : text;
    } catch (IllegalArgumentException e) {
      failure = "The two cannot be merged: " + e.getMessage() + ".";
      return;
    }
    base = theirs;
    theirs = null;
    form = form == null ? null : new RouteForm(kind, text, true);
    review();
  }

  private void refused(Refusal refusal) {
    failure = refusal.getMessage();
    if (refusal.status() == 412 && base != null) {
      theirs = editing.find(Visit.user(), base.manifest().key()).orElse(null);
    }
  }

  /** Takes the form's changes into the text. */
  private boolean collect() {
    failure =
        Visit.attempt(() -> text = form == null ? text : form.text())
            .map(Refusal::getMessage)
            .orElse("");
    return failure.isEmpty();
  }

  private boolean check() {
    Checked checked = Checked.of(text, base);
    problems = form == null ? checked.problems() : form.place(checked.problems());
    return checked.isValid();
  }

  public @Nullable ObjectKey getKey() {
    return base == null ? null : base.manifest().key();
  }

  public boolean isEditable() {
    return base == null
        ? Visit.user().role() != User.Role.VIEWER
        : Visit.user().edits(base.manifest().id());
  }

  public String getFile() {
    return base == null ? "" : base.manifest().origin().file();
  }

  public String getOwner() {
    return base == null ? "" : Owner.of(base.manifest()).orElse("");
  }

  public String getKind() {
    return kind.toString();
  }

  public List<String> getKinds() {
    return Kind.ROUTES.stream().map(Kind::toString).toList();
  }

  public @Nullable RouteForm getForm() {
    return form;
  }

  public String getText() {
    return text;
  }

  public void setText(String text) {
    this.text = text.replace("\r\n", "\n");
  }

  /** Those that have no input to stand beside. */
  public List<Problem> getProblems() {
    return problems;
  }

  public List<Problem> getWarnings() {
    return Checked.of(text).problems().stream().filter(problem -> !problem.isError()).toList();
  }

  public String getFailure() {
    return failure;
  }

  public Diff getDiff() {
    return Diff.between(base == null ? "" : base.text(), text);
  }

  /** Absent unless a save has met a conflict. */
  public @Nullable Diff getTheirDiff() {
    return base == null || theirs == null ? null : Diff.between(base.text(), theirs.text());
  }
}
