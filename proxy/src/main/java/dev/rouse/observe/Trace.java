package dev.rouse.observe;

import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.headers.Syntax;
import dev.rouse.routing.Hosts;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapPropagator;

/** The span of one request. */
final class Trace {
  private final Context context;
  private final Span span;
  private final TextMapPropagator propagator;

  Trace(Context context, TextMapPropagator propagator) {
    this.context = context;
    this.span = Span.fromContext(context);
    this.propagator = propagator;
  }

  String id() {
    return span.getSpanContext().getTraceId();
  }

  void propagate(Headers fields) {
    propagator.inject(
        context,
        fields,
        (carrier, name, value) -> {
          // Baggage passes as the client sent it.
          if (!name.equals("baggage") && Syntax.isToken(name) && Syntax.isValue(value)) {
            fields.set(name, value);
          }
        });
  }

  void end(Access access) {
    if (span.isRecording()) {
      describe(access);
    }
    span.end();
  }

  private void describe(Access access) {
    RequestHead request = access.request();
    span.setAttribute("http.request.method", request.method())
        .setAttribute("http.response.status_code", access.status())
        .setAttribute("http.response.body.size", access.bytes())
        .setAttribute("url.scheme", request.origin().secure() ? "https" : "http")
        .setAttribute("url.path", request.path())
        .setAttribute("server.address", Hosts.normalize(request.host()))
        .setAttribute("client.address", request.origin().address())
        .setAttribute("user_agent.original", request.header("User-Agent"))
        .setAttribute("service", "keda-http-interceptor-proxy-upstream")
        .setAttribute("cold-start", Boolean.toString(access.coldStart()));
    if (access.route() != null) {
      span.setAttribute("rouse.route", access.route().toString());
    }
    if (access.replica() != null) {
      span.setAttribute("rouse.replica", access.replica().toString());
    }
    if (access.status() >= 500) {
      span.setStatus(StatusCode.ERROR);
    }
  }
}
