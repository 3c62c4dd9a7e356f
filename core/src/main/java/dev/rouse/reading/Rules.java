package dev.rouse.reading;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.rouse.headers.Syntax;
import dev.rouse.manifest.Field;
import dev.rouse.route.Rule;
import dev.rouse.text.Printable;
import java.net.IDN;
import java.util.List;
import java.util.regex.Pattern;

/** Reads hosts, path prefixes and headers. One that can never match is a warning. */
final class Rules {

  private static final Pattern HOST = Pattern.compile("\\*?|(\\*\\.)?[-.\\w:\\[\\]]+|\\*:\\d+");

  private Rules() {}

  static Rule of(List<Field> hosts, List<Field> prefixes, Field headers) {
    return new Rule(
        hosts.stream().map(Rules::host).toList(),
        prefixes.stream().map(Rules::prefix).toList(),
        headers.items().stream().map(Rules::header).toList());
  }

  static String headerName(String text) {
    if (!Syntax.isToken(text.strip())) {
      throw new IllegalArgumentException(
          Printable.quoted(text) + " is not a header name; use letters, digits and dashes");
    }
    return text.strip();
  }

  private static String host(Field field) {
    String host = field.word().map(Rules::ascii).orElse("");
    if (!HOST.matcher(host).matches()) {
      field.warn(
          Printable.quoted(host)
              + " matches no request; write one bare host, like shop.example.com or *.example.com");
    }
    return host;
  }

  /** Browsers send an international name in its xn-- form. */
  private static String ascii(String host) {
    try {
      return US_ASCII.newEncoder().canEncode(host) ? host : IDN.toASCII(host);
    } catch (IllegalArgumentException noSuchForm) {
      return host;
    }
  }

  private static String prefix(Field field) {
    String prefix = field.word().orElse("");
    if (prefix.contains("*") || prefix.contains("?")) {
      field.warn(
          Printable.quoted(prefix)
              + " is matched literally; write a plain prefix, like /api, which covers all below it");
    }
    return prefix;
  }

  private static Rule.Header header(Field field) {
    field.only("name", "value");
    return new Rule.Header(
        field.get("name").require().parse(Rules::headerName).orElse(""),
        field.get("value").text().orElse(null));
  }
}
