package dev.rouse.console.editing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rouse.catalog.Catalog;
import dev.rouse.catalog.RouteEntry;
import dev.rouse.console.Refusal;
import dev.rouse.console.tester.TypedRequest;
import dev.rouse.pages.Page;
import dev.rouse.pages.Pages;
import dev.rouse.route.Body;
import dev.rouse.route.ColdStart;
import dev.rouse.route.Documents;
import dev.rouse.route.ObjectKey;
import dev.rouse.route.Options;
import dev.rouse.route.Response;
import dev.rouse.route.Route;
import dev.rouse.route.ScalingMetric;
import dev.rouse.route.ServicePort;
import dev.rouse.route.Timeouts;
import dev.rouse.routing.Request;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Renders a page that is not saved yet, by the code that will serve it. */
@Singleton
public final class Previews {
  private static final Request VISITOR =
      new TypedRequest("example.test", "/", Map.of("X-Request-ID", List.of("4f2a9c")));

  private final Catalog catalog;
  private final ObjectKey defaults;
  private final Clock clock;

  @Inject
  Previews(Catalog catalog, Settings settings, Clock clock) {
    this.catalog = catalog;
    this.defaults = settings.get(ProxySettings.DEFAULT_PAGES);
    this.clock = clock;
  }

  /** What a visitor would get. For an empty body that is the default which then applies. */
  public String render(PageId id, String body, boolean template) {
    if (!template && (!body.isEmpty() || id.kind() == PageKind.PLACEHOLDER)) {
      return body;
    }
    Documents documents = id.route().isEmpty() ? Documents.NONE : catalog.snapshot().documents();
    Pages pages = new Pages(bare(id.route()), documents, defaults, clock, problem -> {});
    try {
      Page page =
          switch (id.kind()) {
            case MAINTENANCE -> pages.maintenance();
            case WAITING -> pages.waiting();
            case PLACEHOLDER ->
                pages.response(
                    new Response(
                        503, Map.of(), new Body.Templated(body.isEmpty() ? null : body, 5)));
          };
      return UTF_8.decode(page.render(VISITOR).body()).toString();
    } catch (IllegalArgumentException e) {
      throw new Refusal(422, e.getMessage() + ".");
    }
  }

  /** The route with no pages of its own. */
  private Route bare(Optional<ObjectKey> key) {
    ServicePort target =
        key.flatMap(catalog.snapshot()::route)
            .map(RouteEntry::route)
            .map(Route::target)
            .orElse(new ServicePort.Numbered("my-app", 80));
    return new Route(
        key.orElse(defaults),
        Instant.EPOCH,
        List.of(),
        target,
        new ScalingMetric(BigDecimal.ONE, null),
        Timeouts.GLOBAL,
        ColdStart.HOLD,
        List.of(),
        Options.NONE);
  }
}
