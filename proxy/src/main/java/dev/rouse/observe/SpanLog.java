package dev.rouse.observe;

import dev.rouse.text.Printable;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.Collection;
import java.util.logging.Logger;

/**
 * The {@code console} protocol: a line for each span in the server's log, with its text escaped.
 */
final class SpanLog implements SpanExporter {
  private static final Logger LOG = Logger.getLogger(SpanLog.class.getName());

  @Override
  public CompletableResultCode export(Collection<SpanData> spans) {
    for (SpanData span : spans) {
      LOG.info(
          "Span %s of trace %s: %s %s"
              .formatted(
                  span.getSpanId(),
                  span.getTraceId(),
                  span.getName(),
                  Printable.whole(span.getAttributes().toString())));
    }
    return CompletableResultCode.ofSuccess();
  }

  @Override
  public CompletableResultCode flush() {
    return CompletableResultCode.ofSuccess();
  }

  @Override
  public CompletableResultCode shutdown() {
    return CompletableResultCode.ofSuccess();
  }
}
