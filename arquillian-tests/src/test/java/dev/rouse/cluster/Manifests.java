package dev.rouse.cluster;

/** The routes that most cluster tests use, each for the app and the host of its own name. */
final class Manifests {
  private Manifests() {}

  /** Scales between 0 and 4 replicas, with 2 requests for each. */
  static String httpScaledObject(String app) {
    return """
        apiVersion: http.keda.sh/v1alpha1
        kind: HTTPScaledObject
        metadata: {name: %1$s}
        spec:
          hosts: [%1$s.$NS.test]
          scaleTargetRef: {name: %1$s, kind: Deployment, apiVersion: apps/v1, service: %1$s, port: 80}
          replicas: {min: 0, max: 4}
          scaledownPeriod: 1
          scalingMetric: {concurrency: {targetValue: 2}}
        """
        .formatted(app);
  }

  /** Routes and counts, but scales nothing. Further lines of its spec may be appended. */
  static String interceptorRoute(String app) {
    return """
        apiVersion: http.keda.sh/v1beta1
        kind: InterceptorRoute
        metadata: {name: %1$s}
        spec:
          target: {service: %1$s, portName: http}
          rules: [{hosts: [%1$s.$NS.test]}]
          scalingMetric: {concurrency: {targetValue: 2}}
        """
        .formatted(app);
  }

  /** An InterceptorRoute and a ScaledObject that together do as {@link #httpScaledObject}. */
  static String scaledInterceptorRoute(String app) {
    return interceptorRoute(app)
        + """
        ---
        apiVersion: keda.sh/v1alpha1
        kind: ScaledObject
        metadata: {name: %1$s}
        spec:
          scaleTargetRef: {name: %1$s}
          maxReplicaCount: 4
          pollingInterval: 1
          cooldownPeriod: 1
          triggers:
            - type: external-push
              metadata:
                scalerAddress: keda-add-ons-http-external-scaler.keda:9090
                interceptorRoute: %1$s
        """
            .formatted(app);
  }
}
