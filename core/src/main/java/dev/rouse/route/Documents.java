package dev.rouse.route;

import java.util.Map;

/** The ConfigMaps and Secrets that routes may name. Secret values are already decoded. */
public record Documents(Map<ObjectKey, Document> configMaps, Map<ObjectKey, Document> secrets) {
  public static final Documents NONE = new Documents(Map.of(), Map.of());

  public Documents {
    configMaps = Map.copyOf(configMaps);
    secrets = Map.copyOf(secrets);
  }

  /** The labels and the {@code data} of one object. */
  public record Document(Map<String, String> labels, Map<String, String> data) {
    /** A ConfigMap opts in to being served, so that a route cannot publish just any. */
    public static final String SERVABLE = "http.keda.sh/response-body";

    public Document {
      labels = Map.copyOf(labels);
      data = Map.copyOf(data);
    }

    public boolean isServable() {
      return "true".equals(labels.get(SERVABLE));
    }

    /** Names the keys alone, so that a Secret never reaches a log. */
    @Override
    public String toString() {
      return data.keySet().toString();
    }
  }
}
