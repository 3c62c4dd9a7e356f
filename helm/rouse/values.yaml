image:
  # Build it from the Containerfile and push it where your cluster can pull it.
  repository: rouse
  # Empty means the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# "keda" answers KEDA's calls. "builtin" scales workloads itself, for a cluster without KEDA.
autoscaler: keda

# The only namespace to serve, and to get rights in besides Rouse's own. Empty means all.
watchNamespace: ""

# Any settings of docs/settings.md, for all pods. Example: {KEDA_HTTP_READINESS_TIMEOUT: 60s}
settings: {}

crds:
  # Uninstalling the chart keeps the CRDs, and so your routes.
  install: true

services:
  # The Services that carry the add-on's names. Off only while the add-on still owns them.
  install: true

rbac:
  # The names of the Secrets that Rouse may read, or ["*"] for all. Only routes that name one, for a
  # certificate or a maintenance bypass token, need it.
  secrets: []

# Converts kedify-http triggers as they are written. When off, Rouse does so a moment later.
webhook:
  enabled: true

# Points ingress objects at the proxies, which takes the right to change them. Before turning it
# off, set trafficAutowire to "false" on every route that is wired. See docs/autowiring.md.
autowiring:
  enabled: true

# The pods that carry traffic.
proxy:
  replicas: 2
  # After SIGTERM a pod takes new requests for the delay, then gives open ones the drain time.
  shutdownDelaySeconds: 5
  drainSeconds: 30
  # Send requests straight to ready pods. When off they go to the Service's address.
  directPodRouting: true
  tls:
    # A kubernetes.io/tls Secret in Rouse's namespace. Naming one opens port 8443.
    secretName: ""
  # Lets KEDA scale these pods on the requests open across all of them. Overrides `replicas`.
  selfScaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 50
    targetPendingRequests: 200
  # A proxy peaks at about 280 MiB in the soak of docs/faults.md. The limit allows a full heap.
  resources:
    requests: {cpu: 250m, memory: 320Mi}
    limits: {memory: 640Mi}
  javaOptions: -Xmx256m
  # The fields below go into the pod as they are.
  env: []
  volumes: []
  volumeMounts: []
  podLabels: {}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""

# The pods that answer KEDA, write to the cluster and serve the console. A sleeping workload cannot
# wake while none of them is running.
control:
  replicas: 2
  # With the console, a pod peaks at about 400 MiB in the same soak.
  resources:
    requests: {cpu: 100m, memory: 448Mi}
    limits: {memory: 768Mi}
  javaOptions: -Xmx256m
  env: []
  volumes: []
  volumeMounts: []
  podLabels: {}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""

scaler:
  tls:
    # A Secret with tls.crt, tls.key and ca.crt. Naming one makes KEDA's port demand mutual TLS.
    secretName: ""
    # The ClusterTriggerAuthentication with KEDA's side of it, for the ScaledObjects Rouse writes.
    clusterTriggerAuthentication: ""

console:
  enabled: true
  # A Secret with the key "password". Empty means the chart generates one, once. Name your own if a
  # tool renders the chart with `helm template`, as Argo CD does: each rendering would make another.
  passwordSecretName: ""

disruptionBudget:
  enabled: true
  maxUnavailable: 1

# Leaves the traffic ports open to all, and closes the others to everyone but these peers.
networkPolicy:
  enabled: false
  keda:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: keda}}
  metrics:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
  # `kubectl port-forward` reaches the console without an entry here.
  console: []

serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
