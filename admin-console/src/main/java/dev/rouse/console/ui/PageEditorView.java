package dev.rouse.console.ui;

import dev.rouse.console.Refusal;
import dev.rouse.console.editing.Diff;
import dev.rouse.console.editing.PageEditing;
import dev.rouse.console.editing.PageId;
import dev.rouse.console.editing.PageKind;
import dev.rouse.console.editing.PageText;
import dev.rouse.console.editing.Previews;
import dev.rouse.console.editing.Starters;
import dev.rouse.console.watching.Watching;
import dev.rouse.manifest.Kind;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.PageSource;
import jakarta.annotation.PostConstruct;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Edits one page, of a route or global. */
@Named("pageEditor")
@ViewScoped
public class PageEditorView implements Serializable {
  @Inject transient PageEditing editing;
  @Inject transient Previews previews;
  @Inject transient Watching watching;

  // Sessions live in memory alone, so nothing here is ever written out.
  private transient PageId id;
  private transient PageText saved;
  private transient @Nullable Diff conflict;
  private transient List<PageKind> kinds;

  private String body;
  private String status;
  private boolean enabled;
  private String yaml = "";

  @PostConstruct
  void load() {
    String page = Visit.parameter("page");
    id = new PageId(Visit.route(), page.isEmpty() ? PageKind.MAINTENANCE : PageKind.named(page));
    boolean trigger =
        id.route()
            .map(route -> watching.detail(Visit.user(), route).route().kind())
            .filter(Kind.SCALED_OBJECT.toString()::equals)
            .isPresent();
    kinds =
        Stream.of(PageKind.values())
            .filter(each -> !trigger || each != PageKind.PLACEHOLDER)
            .toList();
    saved = editing.open(Visit.user(), id);
    body = saved.body();
    status = Objects.requireNonNullElse(saved.status(), "");
    enabled = Boolean.TRUE.equals(saved.enabled());
  }

  public void preview() {
    Visit.attempt(() -> Visit.answer("html", previews.render(id, body, saved.template())))
        .ifPresent(refusal -> Visit.answer("problem", refusal.getMessage()));
  }

  public void save() {
    Optional<Refusal> refusal =
        Visit.attempt(() -> saved = editing.save(Visit.user(), id, change(), saved.version()));
    conflict = null;
    if (refusal.isEmpty()) {
      enabled = Boolean.TRUE.equals(saved.enabled());
      Visit.tell("The page is saved.");
      Visit.answer("saved", true);
    } else if (refusal.get().status() == 412) {
      // The next save is then made in knowledge of their version.
      PageText theirs = editing.open(Visit.user(), id);
      conflict = Diff.between(saved.body(), theirs.body());
      enabled = change().enabled() == null ? Boolean.TRUE.equals(theirs.enabled()) : enabled;
      if (status.strip().equals(saved.status())) {
        status = Objects.requireNonNullElse(theirs.status(), "");
      }
      saved = theirs;
    } else {
      Visit.warn(refusal.get());
    }
  }

  public void showYaml() {
    Visit.attempt(() -> yaml = editing.asYaml(Visit.user(), id, change()))
        .ifPresentOrElse(Visit::warn, () -> Visit.answer("ready", true));
  }

  /** The switch is sent only if it was moved, so a save never undoes someone's maintenance. */
  private PageEditing.Change change() {
    boolean moved = saved.enabled() != null && saved.enabled() != enabled;
    return new PageEditing.Change(
        body, saved.status() == null ? null : status.strip(), moved ? enabled : null);
  }

  public String link(PageKind page) {
    return Site.link(
        "pages", "route", id.route().map(ObjectKey::toString).orElse(""), "page", page.toString());
  }

  public List<Map.Entry<String, String>> getStarters() {
    return Starters.pages(id.kind(), saved.template()).entrySet().stream()
        .map(Map.Entry::copyOf)
        .toList();
  }

  /** In bytes. An InterceptorRoute's own placeholder has the CRD's smaller limit. */
  public int getLimit() {
    boolean inline =
        id.kind() == PageKind.PLACEHOLDER
            && saved.storedIn().startsWith(Kind.INTERCEPTOR_ROUTE.toString());
    return inline ? 32 * 1024 : PageSource.MAX_BYTES;
  }

  public @Nullable ObjectKey getKey() {
    return id.route().orElse(null);
  }

  public PageKind getKind() {
    return id.kind();
  }

  public List<PageKind> getKinds() {
    return kinds;
  }

  public PageText getSaved() {
    return saved;
  }

  public @Nullable Diff getConflict() {
    return conflict;
  }

  public String getYaml() {
    return yaml;
  }

  public String getBody() {
    return body;
  }

  public void setBody(String body) {
    this.body = body.replace("\r\n", "\n");
  }

  public String getStatus() {
    return status;
  }

  public void setStatus(String status) {
    this.status = status;
  }

  public boolean isEnabled() {
    return enabled;
  }

  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }
}
