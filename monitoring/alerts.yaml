# Prometheus alert rules for Rouse. As a PrometheusRule, this file is the spec.
groups:
  - name: rouse
    rules:
      - alert: RouseAbsent
        expr: absent(rouse_ready)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No replica of Rouse is being scraped, so sleeping apps may not wake.

      - alert: RouseNoProxies
        expr: max(scaler_pinger_endpoints) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The scaler finds no proxy, so no request is forwarded and no app wakes.

      - alert: RouseNotReady
        expr: rouse_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is not ready. Its /health/ready says why."

      # Over two minutes, since there are moments when every client has just given up.
      - alert: RouseRouteNotWaking
        expr: |
          sum by (route_namespace, route_name) (max_over_time(rouse_held_requests[2m])) > 0
          and max by (route_namespace, route_name) (rouse_ready_endpoints) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.route_namespace }}/{{ $labels.route_name }} has requests waiting and no ready replica."

      - alert: RouseRefusingRequests
        expr: sum by (route_namespace, route_name) (rate(interceptor_cold_start_rejections_total[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.route_namespace }}/{{ $labels.route_name }} had more requests waiting than may be held."

      # Not 503, which is also the status of waiting and maintenance pages.
      - alert: RouseGatewayErrors
        expr: |
          sum by (route_namespace, route_name) (rate(interceptor_request_count_total{code=~"502|504"}[5m]))
          / sum by (route_namespace, route_name) (rate(interceptor_request_count_total[5m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of the requests to {{ $labels.route_namespace }}/{{ $labels.route_name }} end in 502 or 504."

      - alert: RouseInvalidManifests
        expr: max(rouse_manifest_errors) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Manifests have errors, so their last good versions are serving. The log names them.

      - alert: RouseProxyUnreachable
        expr: scaler_pinger_unreachable_pods > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot read the counts of {{ $value }} proxies."

      # Refusals begin at seven eighths.
      - alert: RouseMemoryBudgetNearlySpent
        expr: rouse_memory_budget_used_bytes / rouse_memory_budget_limit_bytes > 0.75
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} uses {{ $value | humanizePercentage }} of its memory budget. Give it more memory, or add proxies."

      # Not idle connections, whose closing costs no request.
      - alert: RouseSheddingLoad
        expr: sum by (instance) (rate(rouse_shed_total{kind!="idle"}[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} refuses or cuts requests to stay within its memory budget. Its log names the routes."

      - alert: RouseHeapNearlyFull
        expr: memory_usedHeap_bytes / memory_maxHeap_bytes > 0.85 and on (instance) rouse_ready
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has kept its heap over 85% full for ten minutes. Give it more memory."
