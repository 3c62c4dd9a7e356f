package dev.rouse.http1;

import dev.rouse.headers.Framing;
import dev.rouse.headers.Headers;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets Netty's codec fill and read our {@link Headers}, which keep order and letter case. It finds
 * only {@code Transfer-Encoding} by name, so that {@link Framing} alone judges a message's length.
 */
final class HeaderView extends EmptyHttpHeaders {
  static final int MAX_LINES = 1000;

  private final Headers fields;
  private @Nullable String coding;

  HeaderView(Headers fields, boolean chunked) {
    this.fields = fields;
    this.coding = chunked ? "chunked" : null;
  }

  @Override
  public HttpHeaders add(String name, Object value) {
    if (fields.size() == MAX_LINES) {
      throw new IllegalArgumentException("more than " + MAX_LINES + " header lines");
    }
    fields.add(name, value.toString());
    if (isCoding(name)) {
      coding = value.toString();
    }
    return this;
  }

  @Override
  public @Nullable String get(String name) {
    return coding != null && isCoding(name) ? coding : null;
  }

  @Override
  public boolean contains(String name) {
    return get(name) != null;
  }

  @Override
  public List<String> getAll(String name) {
    String value = get(name);
    return value == null ? List.of() : List.of(value);
  }

  @Override
  public boolean isEmpty() {
    return fields.size() == 0;
  }

  @Override
  public Iterator<Map.Entry<CharSequence, CharSequence>> iteratorCharSequence() {
    return new Iterator<>() {
      private int line;

      @Override
      public boolean hasNext() {
        return line < fields.size();
      }

      @Override
      public Map.Entry<CharSequence, CharSequence> next() {
        return Map.entry(fields.name(line), fields.value(line++));
      }
    };
  }

  private static boolean isCoding(String name) {
    return name.equalsIgnoreCase(Headers.TRANSFER_ENCODING);
  }
}
