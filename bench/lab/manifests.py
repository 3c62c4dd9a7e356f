"""Manifests, as dictionaries. The route NAME has the host NAME.test and the Service NAME."""


def _object(api_version, kind, name, metadata=None, **body):
    return {"apiVersion": api_version, "kind": kind, "metadata": {"name": name, **(metadata or {})}, **body}


def route(name, options=None, **spec):
    annotations = {f"rouse.dev/{key}": value for key, value in (options or {}).items()}
    target = {"name": name, "service": name, "port": 80}
    return _object(
        "http.keda.sh/v1alpha1",
        "HTTPScaledObject",
        name,
        {"annotations": annotations},
        spec={"hosts": [f"{name}.test"], "scaleTargetRef": target, **spec},
    )


def service(name, **spec):
    port = {"name": "http", "port": 80, "appProtocol": "http"}
    return _object("v1", "Service", name, spec={"ports": [port], **spec})


def endpoints(name, port, address="127.0.0.1"):
    return _object(
        "discovery.k8s.io/v1",
        "EndpointSlice",
        name,
        {"labels": {"kubernetes.io/service-name": name}},
        addressType="IPv4",
        ports=[{"name": "http", "port": port, "appProtocol": "http"}],
        endpoints=[{"addresses": [address]}],
    )


def awake(name, port, options=None, address="127.0.0.1"):
    """A route whose one replica is that port."""
    return [route(name, options), service(name), endpoints(name, port, address)]


def external(name, host, port):
    """A route whose ExternalName Service leads to that host and port."""
    target = {"name": name, "service": name, "port": port}
    ports = [{"port": port, "appProtocol": "http"}]
    return [route(name, scaleTargetRef=target), service(name, type="ExternalName", externalName=host, ports=ports)]


def asleep(name, command):
    """A route whose Deployment runs the command, and stops a second after its last request."""
    labels = {"app": name}
    pod = {"metadata": {"labels": labels}, "spec": {"containers": [{"name": name, "command": command}]}}
    workload = {"replicas": 0, "selector": {"matchLabels": labels}, "template": pod}
    return [
        route(name, replicas={"min": 0, "max": 1}, scaledownPeriod=1),
        service(name, selector=labels),
        _object("apps/v1", "Deployment", name, spec=workload),
    ]
