{{/* These two give "true" or nothing. */}}
{{- define "rouse.hasWebhook" -}}
{{- if and .Values.webhook.enabled (eq .Values.autoscaler "keda") }}true{{ end }}
{{- end }}

{{- define "rouse.hasOwnFleets" -}}
{{- $clusterWide := .Values.settings.KEDIFY_PROXY_CLUSTER_WIDE | toString | lower }}
{{- if and .Values.autowiring.enabled (has $clusterWide (list "false" "f" "0")) }}true{{ end }}
{{- end }}

{{- define "rouse.rules.autowiring" }}
{{- if .Values.autowiring.enabled }}
- apiGroups: [networking.k8s.io]
  resources: [ingresses]
  verbs: [list, watch, update]
- apiGroups: [gateway.networking.k8s.io]
  resources: [httproutes, grpcroutes]
  verbs: [list, watch, update]
- apiGroups: [gateway.networking.k8s.io]
  resources: [referencegrants]
  verbs: [list, watch]
- apiGroups: [networking.istio.io]
  resources: [virtualservices]
  verbs: [list, watch, update]
- apiGroups: [route.openshift.io]
  resources: [routes]
  verbs: [list, watch, update]
- apiGroups: [""]
  resources: [services, endpoints]
  verbs: [list, watch, create, update, delete]
- apiGroups: [discovery.k8s.io]
  resources: [endpointslices]
  verbs: [create, update, delete]
# OpenShift asks for these, to update a Route that has a host and to list pods' addresses.
- apiGroups: [route.openshift.io]
  resources: [routes/custom-host]
  verbs: [create]
- apiGroups: ["", discovery.k8s.io]
  resources: [endpoints/restricted, endpointslices/restricted]
  verbs: [create]
{{- end }}
{{- if include "rouse.hasOwnFleets" . }}
- apiGroups: [apps]
  resources: [deployments]
  verbs: [list, watch, create]
- apiGroups: [""]
  resources: [serviceaccounts]
  verbs: [list, watch, create]
- apiGroups: [rbac.authorization.k8s.io]
  resources: [rolebindings]
  verbs: [list, watch, create]
- apiGroups: ["", apps, rbac.authorization.k8s.io]
  resources: [deployments, serviceaccounts, rolebindings]
  resourceNames: [kedify-proxy]
  verbs: [update, delete]
{{- end }}
{{- end }}

{{/*
What Rouse creates in each namespace that has proxies of its own, as a JSON list. The pods are those
of the shared fleet, but carry none of the release's labels, by which a GitOps tool would prune them.
*/}}
{{- define "rouse.ownFleet" -}}
{{- $labels := dict "app.kubernetes.io/name" "kedify-proxy" "app.kubernetes.io/part-of" "rouse" }}
{{- $metadata := dict "name" "kedify-proxy" "labels" $labels }}
{{- $deployment := include "rouse.proxy" . | fromYaml }}
{{- $_ := unset $deployment.spec "replicas" }}
{{- $template := $deployment.spec.template }}
{{- $_ := set $deployment "metadata" $metadata }}
{{- $_ := set $deployment.spec "selector" (dict "matchLabels" $labels) }}
{{- $_ := set $template.metadata "labels" (merge (dict) $labels .Values.proxy.podLabels) }}
{{- $_ := set $template.spec "serviceAccountName" "kedify-proxy" }}
{{- $_ := set (first $template.spec.topologySpreadConstraints) "labelSelector" (dict "matchLabels" $labels) }}
{{- range (first $template.spec.containers).env }}
{{- if eq .name "KEDA_HTTP_WATCH_NAMESPACE" }}
{{- $_ := set (unset . "value") "valueFrom" (dict "fieldRef" (dict "fieldPath" "metadata.namespace")) }}
{{- end }}
{{- end }}
{{- $servicePorts := list }}
{{- range (first $template.spec.containers).ports }}
{{- if ne .name "metrics" }}
{{- $servicePorts = append $servicePorts (dict "name" .name "port" .containerPort "targetPort" .name) }}
{{- end }}
{{- end }}
{{- $role := dict "apiGroup" "rbac.authorization.k8s.io" "kind" (ternary "ClusterRole" "Role" (empty .Values.watchNamespace)) "name" (printf "rouse-%s-proxy" .Release.Namespace) }}
{{- list
  (dict "apiVersion" "v1" "kind" "Service" "metadata" (dict "name" "rouse-peers" "labels" $labels) "spec" (dict "clusterIP" "None" "selector" $labels "ports" $servicePorts))
  (dict "apiVersion" "v1" "kind" "ServiceAccount" "metadata" $metadata)
  (dict "apiVersion" "rbac.authorization.k8s.io/v1" "kind" "RoleBinding" "metadata" $metadata "roleRef" $role "subjects" (list (dict "kind" "ServiceAccount" "name" "kedify-proxy")))
  $deployment
  | toJson }}
{{- end }}
