package dev.rouse.servlet;

import dev.rouse.admission.LiveRoutes;
import dev.rouse.doors.Doors;
import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.RequestHead.Origin;
import dev.rouse.relay.Relays;
import dev.rouse.server.WarmUp;
import dev.rouse.transport.Loop;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Takes every request that reaches the container, and hands it to a loop. */
public final class InterceptorServlet extends HttpServlet {
  private final transient Doors doors;
  private final transient WarmUp warmUp;
  private final transient ContainerRequests requests;
  private final transient Errands errands = new Errands();
  private final transient Tunnels tunnels = new Tunnels();
  private final transient Map<Loop, ServletClient.Desk> desks = new ConcurrentHashMap<>();

  @Inject
  public InterceptorServlet(Doors doors, WarmUp warmUp, LiveRoutes routes) {
    this.requests = new ContainerRequests(routes);
    this.warmUp = warmUp;
    this.doors = doors;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Doors.Open open = doors.open();
    RequestHead head = head(request);
    if (open == null || !requests.admits(head, open.loops().budget())) {
      response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
      response.setHeader("Retry-After", "1");
      return;
    }
    Loop loop = open.loops().pick(head.origin().port());
    ServletClient client =
        new ServletClient(desks.computeIfAbsent(loop, this::desk), head, request, response);
    requests.countUntilComplete(head, request.getAsyncContext());
    Relays relays = warmUp.relaysFor(head, open.relays());
    loop.execute(() -> relays.relay(client));
  }

  @Override
  public void destroy() {
    errands.close();
    tunnels.close();
  }

  private ServletClient.Desk desk(Loop loop) {
    return new ServletClient.Desk(loop, new Departures(loop), errands, tunnels);
  }

  private static RequestHead head(HttpServletRequest request) {
    Headers fields = new Headers();
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : Collections.list(request.getHeaderNames())) {
      if (seen.add(name)) {
        request.getHeaders(name).asIterator().forEachRemaining(value -> fields.add(name, value));
      }
    }
    // A tunnel needs the bare socket, with no body on it. Else the app gets an ordinary request.
    if (fields.first(Headers.UPGRADE) != null
        && (request.isSecure()
            || Framing.length(fields, 0) != 0
            || Liberty.socket(request).isEmpty())) {
      fields.remove(Headers.UPGRADE);
    }
    String protocol = request.getProtocol();
    // Over HTTP/2 Liberty adds the length that it counted to the one that the client sent.
    List<String> lengths = fields.all(Headers.CONTENT_LENGTH);
    if (protocol.equals(RequestHead.HTTP_2)
        && lengths.size() > 1
        && Set.copyOf(lengths).size() == 1) {
      fields.set(Headers.CONTENT_LENGTH, lengths.get(0));
    }
    String query = request.getQueryString();
    // The container does not say whether an HTTP/2 request has a body.
    boolean mayStream =
        protocol.equals(RequestHead.HTTP_2) && !Set.of("GET", "HEAD").contains(request.getMethod());
    return new RequestHead(
        request.getMethod(),
        Objects.requireNonNullElseGet(
            fields.first(Headers.HOST),
            () -> protocol.equals(RequestHead.HTTP_2) ? request.getServerName() : ""),
        request.getRequestURI(),
        query == null ? "" : "?" + query,
        protocol,
        fields,
        Framing.length(fields, mayStream ? Framing.STREAMED : 0),
        new Origin(request.getRemoteAddr(), request.getRemotePort(), request.isSecure()));
  }
}
