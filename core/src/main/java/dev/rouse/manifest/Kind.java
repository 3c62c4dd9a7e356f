package dev.rouse.manifest;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The kinds of object that Rouse reads. */
public enum Kind {
  HTTP_SCALED_OBJECT("HTTPScaledObject", "http.keda.sh/v1alpha1"),
  INTERCEPTOR_ROUTE("InterceptorRoute", "http.keda.sh/v1beta1"),
  SCALED_OBJECT("ScaledObject", "keda.sh/v1alpha1"),
  DEPLOYMENT("Deployment", "apps/v1"),
  SERVICE("Service", "v1"),
  ENDPOINT_SLICE("EndpointSlice", "discovery.k8s.io/v1"),
  CONFIG_MAP("ConfigMap", "v1"),
  SECRET("Secret", "v1");

  /** The three spellings of a route. */
  public static final List<Kind> ROUTES =
      List.of(INTERCEPTOR_ROUTE, HTTP_SCALED_OBJECT, SCALED_OBJECT);

  private final String spelling;
  private final String apiVersion;

  Kind(String spelling, String apiVersion) {
    this.spelling = spelling;
    this.apiVersion = apiVersion;
  }

  /** The kind that a manifest spells exactly so. */
  public static Optional<Kind> named(String spelling) {
    return Arrays.stream(values()).filter(kind -> kind.spelling.equals(spelling)).findFirst();
  }

  public String apiVersion() {
    return apiVersion;
  }

  /** The resource's name in the Kubernetes API. */
  public String plural() {
    return spelling.toLowerCase(Locale.ROOT) + "s";
  }

  /** As manifests spell it. */
  @Override
  public String toString() {
    return spelling;
  }
}
