{{- define "rouse.proxy" }}
{{- $proxy := .Values.proxy }}
{{- $settings := dict "ROUSE_ROLES" "proxy" }}
{{- $ports := dict "proxy" 8080 }}
{{- $mounts := dict }}
{{- with $proxy.tls.secretName }}
{{- $_ := set $settings "KEDA_HTTP_PROXY_TLS_ENABLED" true }}
{{- $_ := set $ports "proxy-tls" 8443 }}
{{- $_ := set $mounts "/certs" . }}
{{- end }}
{{- $replicas := ternary 0 (.Values.settings.KEDIFY_PROXY_DEFAULT_REPLICA_COUNT | default $proxy.replicas) $proxy.selfScaling.enabled }}
{{- include "rouse.deployment" (dict "root" . "component" "proxy" "replicas" $replicas "settings" $settings "ports" $ports "mounts" $mounts) }}
{{- end }}
{{- include "rouse.proxy" . }}
