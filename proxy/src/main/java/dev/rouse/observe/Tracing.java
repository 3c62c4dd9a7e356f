package dev.rouse.observe;

import dev.rouse.headers.Headers;
import dev.rouse.headers.RequestHead;
import dev.rouse.lifecycle.StartException;
import dev.rouse.routing.Request;
import dev.rouse.settings.ProxySettings;
import dev.rouse.settings.Settings;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.autoconfigure.AutoConfiguredOpenTelemetrySdk;
import io.opentelemetry.sdk.autoconfigure.spi.ConfigurationException;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One server span for each request, set up by OpenTelemetry's standard variables. */
final class Tracing {
  private static final TextMapGetter<Headers> HEADERS =
      new TextMapGetter<>() {
        @Override
        @SuppressWarnings("deprecation") // Some propagators still list the names.
        public Iterable<String> keys(Headers fields) {
          return IntStream.range(0, fields.size()).mapToObj(fields::name).toList();
        }

        @Override
        public @Nullable String get(@Nullable Headers fields, String name) {
          return fields == null ? null : fields.joined(name);
        }
      };

  private final OpenTelemetrySdk sdk;
  private final Tracer tracer;
  private final TextMapPropagator propagator;

  Tracing(Settings settings) {
    sdk = configure(settings.get(ProxySettings.TRACES_PROTOCOL));
    tracer = sdk.getTracer("dev.rouse");
    propagator = sdk.getPropagators().getTextMapPropagator();
  }

  Trace begin(RequestHead head) {
    Context parent = propagator.extract(Context.root(), head.fields(), HEADERS);
    String name = Request.STANDARD_METHODS.contains(head.method()) ? head.method() : "HTTP";
    return new Trace(
        parent.with(
            tracer.spanBuilder(name).setParent(parent).setSpanKind(SpanKind.SERVER).startSpan()),
        propagator);
  }

  void close() {
    sdk.shutdown().join(2, TimeUnit.SECONDS);
  }

  private static OpenTelemetrySdk configure(String protocol) {
    boolean console = protocol.equals("console");
    Map<String, String> fixed =
        Map.of(
            "otel.traces.exporter",
            console ? "none" : "otlp",
            "otel.exporter.otlp.traces.protocol",
            protocol,
            "otel.metrics.exporter",
            "none",
            "otel.logs.exporter",
            "none");
    try {
      return AutoConfiguredOpenTelemetrySdk.builder()
          .setServiceClassLoader(Tracing.class.getClassLoader())
          .addPropertiesSupplier(() -> Map.of("otel.service.name", "keda-http-interceptor"))
          .addPropertiesCustomizer(given -> fixed)
          .addTracerProviderCustomizer(
              (provider, given) ->
                  console
                      ? provider.addSpanProcessor(BatchSpanProcessor.builder(new SpanLog()).build())
                      : provider)
          .disableShutdownHook()
          .build()
          .getOpenTelemetrySdk();
    } catch (ConfigurationException e) {
      throw new StartException("Tracing cannot start: " + e.getMessage(), e);
    }
  }
}
