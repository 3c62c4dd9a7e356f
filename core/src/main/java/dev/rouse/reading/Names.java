package dev.rouse.reading;

import dev.rouse.route.ObjectKey;
import dev.rouse.text.Printable;
import java.util.regex.Pattern;

/** The names that Kubernetes allows. They end up in logs, metrics, addresses and file names. */
public final class Names {
  private static final Pattern LABEL = Pattern.compile("[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?");
  private static final Pattern SUBDOMAIN = Pattern.compile("[a-z0-9]([-.a-z0-9]{0,251}[a-z0-9])?");

  private Names() {}

  /** Whether Kubernetes takes the key, which is then safe in a file's name and a URL. */
  public static boolean areValid(ObjectKey key) {
    return LABEL.matcher(key.namespace()).matches() && SUBDOMAIN.matcher(key.name()).matches();
  }

  /** The name of a namespace or a Service. */
  static String label(String text) {
    return checked(text, LABEL, "up to 63 lower-case letters, digits and inner dashes");
  }

  /** The name of any other object. */
  static String object(String text) {
    return checked(text, SUBDOMAIN, "up to 253 lower-case letters, digits, inner dashes and dots");
  }

  private static String checked(String text, Pattern pattern, String allowed) {
    if (!pattern.matcher(text.strip()).matches()) {
      throw new IllegalArgumentException(
          Printable.quoted(text) + " is not a valid name; use " + allowed);
    }
    return text.strip();
  }
}
