"""The backend, and the proxies that Rouse is compared with: one thread each, keep-alive on.

A proxy sends the host appN.test to the Nth of the addresses. With a certificate it ends TLS.
"""

import json
import subprocess

from . import OUTPUT, accepts, wait_until
from .tls import CIPHER_SUITE

ONE_ADDRESS = ("127.0.0.1",)


def _serve(lab, name, command, core, port):
    process = lab.spawn(name, command, [core])
    wait_until(lambda: accepts(port), f"{name} to listen")
    return port, process


def _nginx(lab, name, core, port, http):
    temporary = "".join(
        f"{kind}_temp_path .;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    configuration = lab.write(
        f"{name}.conf",
        f"""
        daemon off; master_process off; pid {name}.pid;
        events {{ worker_connections 16000; }}
        http {{
          access_log off; keepalive_requests 1000000000; sendfile on; {temporary}
          {http}
        }}
        """,
    )
    command = ["nginx", "-p", lab.folder, "-e", "stderr", "-c", configuration]
    return _serve(lab, name, command, core, port)


def backend(lab, addresses=ONE_ADDRESS):
    """Answers with 1 KiB, or at /files/NAME with that file of the lab. Returns its port."""
    port = lab.port()
    listeners = "".join(f"listen {address}:{port} backlog=16000;\n" for address in addresses)
    locations = f'location / {{ return 200 "{"x" * 1024}"; }} location /files/ {{ alias ./; }}'
    return _nginx(lab, "backend", lab.load_core, port, f"server {{ {listeners} {locations} }}")[0]


def nginx(lab, target, addresses=ONE_ADDRESS, certificate=None):
    port = lab.port()
    # With its default buffers of 4 KiB, a 1 MiB reply costs nginx four times as much.
    http = """
        proxy_buffers 4 64k; proxy_max_temp_file_size 0;
        proxy_http_version 1.1; proxy_set_header Connection "";
        proxy_set_header Host $http_host; proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
        server_names_hash_max_size 65536;
    """
    first = "backlog=16000"
    if certificate:
        first += " ssl http2"
        http += f"""
            ssl_certificate {certificate.chain}; ssl_certificate_key {certificate.key};
            ssl_protocols TLSv1.3; ssl_conf_command Ciphersuites {CIPHER_SUITE};
        """
    for number, address in enumerate(addresses):
        http += f"""
            upstream app{number} {{ server {address}:{target}; keepalive 200; keepalive_requests 1000000000; }}
            server {{
              listen 127.0.0.1:{port} {"" if number else first}; server_name app{number}.test;
              location / {{ proxy_pass http://app{number}; }}
            }}
        """
    return _nginx(lab, "nginx", lab.proxy_core, port, http)


def haproxy(lab, target, addresses=ONE_ADDRESS, certificate=None):
    port = lab.port()
    tls = f"ssl crt {certificate.both} alpn h2,http/1.1 ciphersuites {CIPHER_SUITE}" if certificate else ""
    backends = "".join(
        f"backend app{number}.test\n  server app {address}:{target} pool-purge-delay 90s\n"
        for number, address in enumerate(addresses)
    )
    # HAProxy keeps idle connections in a fifth of the descriptors that maxconn gives it.
    configuration = lab.write(
        "haproxy.cfg",
        f"""
        global
          nbthread 1
          maxconn {1000 if len(addresses) == 1 else 8000}
        defaults
          mode http
          option forwardfor
          http-reuse always
          timeout connect 1s
          timeout client 60s
          timeout server 60s
        frontend apps
          bind 127.0.0.1:{port} {tls}
          {"default_backend app0.test" if len(addresses) == 1 else "use_backend %[req.hdr(host)]"}
        {backends}""",
    )
    return _serve(lab, "haproxy", ["haproxy", "-db", "-f", configuration], lab.proxy_core, port)


def envoy(lab, target, addresses=ONE_ADDRESS, certificate=None):
    port = lab.port()
    types = "type.googleapis.com/envoy.extensions.filters"
    hosts, clusters = [], []
    for number, address in enumerate(addresses):
        name = f"app{number}"
        routes = [{"match": {"prefix": "/"}, "route": {"cluster": name}}]
        hosts.append({"name": name, "domains": [f"{name}.test"], "routes": routes})
        endpoints = [{"lb_endpoints": [{"endpoint": {"address": _address(target, address)}}]}]
        clusters.append({"name": name, "load_assignment": {"cluster_name": name, "endpoints": endpoints}})
    http = {
        "@type": f"{types}.network.http_connection_manager.v3.HttpConnectionManager",
        "stat_prefix": "app",
        "use_remote_address": True,
        "route_config": {"virtual_hosts": hosts},
        "http_filters": [{"name": "router", "typed_config": {"@type": f"{types}.http.router.v3.Router"}}],
    }
    chain = {"filters": [{"name": "http", "typed_config": http}]}
    if certificate:
        chain["transport_socket"] = {"name": "tls", "typed_config": _envoy_tls(certificate)}
    listener = {"address": _address(port), "filter_chains": [chain]}
    resources = {"static_resources": {"listeners": [listener], "clusters": clusters}}
    configuration = lab.write("envoy.json", json.dumps(resources))
    command = [_envoy_binary(), "-c", configuration, "--concurrency", "1", "--disable-hot-restart"]
    return _serve(lab, "envoy", command, lab.proxy_core, port)


def _envoy_tls(certificate):
    files = {"certificate_chain": {"filename": str(certificate.chain)}, "private_key": {"filename": str(certificate.key)}}
    return {
        "@type": "type.googleapis.com/envoy.extensions.transport_sockets.tls.v3.DownstreamTlsContext",
        "common_tls_context": {"tls_certificates": [files], "alpn_protocols": ["h2", "http/1.1"]},
    }


def _address(port, address="127.0.0.1"):
    return {"socket_address": {"address": address, "port_value": port}}


def _envoy_binary():
    script = OUTPUT.parents[1] / "scripts/fetch-envoy"
    return subprocess.run([script], stdout=subprocess.PIPE, text=True, check=True).stdout.strip()
