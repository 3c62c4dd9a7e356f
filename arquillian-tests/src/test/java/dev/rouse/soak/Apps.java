package dev.rouse.soak;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** The soak's workloads, the same on every platform. Each has the host {@code NAME.soak.test}. */
final class Apps {
  /** Is rewritten, replaced and resized, but never killed: no request to it may fail. */
  static final String STEADY = "steady";

  static final String VICTIM = "victim";

  /** A route to nothing, whose requests are held until they time out. */
  static final String NEVER = "never";

  static final String SLEEPER = "sleeper";
  static final List<String> SLEEPERS = IntStream.range(0, 10).mapToObj(n -> SLEEPER + n).toList();

  private static final String ROUTE =
      """
      apiVersion: http.keda.sh/v1beta1
      kind: InterceptorRoute
      metadata: {name: %1$s}
      spec:
        target: {service: %2$s, port: 80}
        rules: [{hosts: [%1$s.soak.test]}]
        scalingMetric: {concurrency: {targetValue: %3$d}}
        timeouts: {readiness: %4$s}
      """;
  private static final String WORKLOAD =
      """
      ---
      apiVersion: v1
      kind: Service
      metadata: {name: %1$s}
      spec:
        selector: {app: %1$s}
        ports: [{port: 80, targetPort: 8080, appProtocol: http}]
      ---
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: %1$s}
      spec:
        selector: {matchLabels: {app: %1$s}}
        template:
          metadata: {labels: {app: %1$s}}
          spec:
            containers:
              - {name: app, %2$s, ports: [{containerPort: 8080}], env: [{name: REVISION, value: r%3$d}]}
      ---
      apiVersion: keda.sh/v1alpha1
      kind: ScaledObject
      metadata: {name: %1$s}
      spec:
        scaleTargetRef: {name: %1$s}
        minReplicaCount: %4$d
        maxReplicaCount: %5$d
        pollingInterval: 1
        cooldownPeriod: 1
        advanced:
          horizontalPodAutoscalerConfig: {behavior: {scaleDown: {stabilizationWindowSeconds: 2}}}
        triggers:
          - type: external-push
            metadata: {scalerAddress: "keda-add-ons-http-external-scaler.keda:9090", interceptorRoute: %1$s}
      """;

  private final Site site;
  private volatile int rewrites;

  Apps(Site site) {
    this.site = site;
  }

  static String host(String app) {
    return app + ".soak.test";
  }

  void create() throws IOException {
    site.apply(NEVER, ROUTE.formatted(NEVER, "nothing", 1, "500ms"));
    site.apply(VICTIM, app(VICTIM, 100, 0, 2, 2));
    for (String sleeper : SLEEPERS) {
      site.apply(sleeper, app(sleeper, 100, 0, 0, 1));
    }
    rewrite();
  }

  /**
   * Changes the steady app's target, so that it grows or shrinks, and at times its pods too. Also
   * replaces a short-lived route with one of a new name.
   */
  void rewrite() throws IOException {
    removePassing();
    rewrites++;
    site.apply(STEADY, app(STEADY, rewrites / 4 % 2 == 0 ? 1 : 100, rewrites / 5, 1, 3));
    site.apply(passing(), ROUTE.formatted(passing(), STEADY, 1, "0s"));
  }

  void removePassing() {
    site.removeRoute(passing());
  }

  /** The short-lived route of the moment. */
  String passing() {
    return "passing" + rewrites;
  }

  private String app(String name, int target, int revision, int min, int max) {
    return ROUTE.formatted(name, name, target, "0s")
        + WORKLOAD.formatted(name, site.container(name), revision, min, max);
  }
}
