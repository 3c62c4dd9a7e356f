package dev.rouse.kubernetes.client;

import dev.rouse.route.ObjectKey;
import java.util.HashMap;
import java.util.Map;

/** Which objects of a kind. Each part is empty when it restricts nothing. */
public record Selection(String namespace, String labels, String fields) {

  public static Selection in(String namespace) {
    return new Selection(namespace, "", "");
  }

  /** One object. RBAC can grant this by {@code resourceNames}. */
  public static Selection named(ObjectKey key) {
    return new Selection(key.namespace(), "", "metadata.name=" + key.name());
  }

  /** Takes a label selector such as {@code app=shop,tier!=db}. */
  public Selection labelled(String selector) {
    return new Selection(namespace, selector, fields);
  }

  Map<String, String> query() {
    Map<String, String> query =
        new HashMap<>(Map.of("labelSelector", labels, "fieldSelector", fields));
    query.values().removeIf(String::isEmpty);
    return query;
  }
}
