"""The certificate and the TLS parameters that every proxy is measured with."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from . import Lab

CIPHER_SUITE = "TLS_AES_128_GCM_SHA256"
RSA_2048 = "rsa:2048"
ECDSA_P256 = "ec -pkeyopt ec_paramgen_curve:P-256"


@dataclass(frozen=True)
class Certificate:
    """Self-signed."""

    chain: Path
    key: Path
    both: Path

    @classmethod
    def create(cls, lab: Lab, key_type: str = RSA_2048) -> "Certificate":
        chain, key = lab.folder / "tls.crt", lab.folder / "tls.key"
        request = f"openssl req -x509 -newkey {key_type} -nodes -days 2 -subj /CN=app0.test"
        names = ["-addext", "subjectAltName=DNS:app0.test"]
        files = ["-keyout", key, "-out", chain]
        subprocess.run([*request.split(), *names, *files], capture_output=True, check=True)
        return cls(chain, key, lab.write("tls.pem", chain.read_text() + key.read_text()))

    def rouse_settings(self) -> dict[str, str]:
        return {
            "KEDA_HTTP_PROXY_TLS_ENABLED": "true",
            "KEDA_HTTP_PROXY_TLS_CERT_PATH": str(self.chain),
            "KEDA_HTTP_PROXY_TLS_KEY_PATH": str(self.key),
        }


def client_environment(lab: Lab) -> dict[str, str]:
    """Makes an OpenSSL client offer one version, suite and curve, so that no server can choose."""
    configuration = f"""
        openssl_conf = init
        [init]
        ssl_conf = ssl
        [ssl]
        system_default = defaults
        [defaults]
        MinProtocol = TLSv1.3
        Ciphersuites = {CIPHER_SUITE}
        Groups = X25519
    """
    return {"OPENSSL_CONF": str(lab.write("openssl.cnf", configuration))}
