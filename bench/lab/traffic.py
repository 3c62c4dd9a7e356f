"""Kinds of steady traffic, each sent from the backend's core."""

import os
import re
import subprocess
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from . import Lab, go
from .load import Target
from .tls import CIPHER_SUITE, client_environment

HOST = "app0.test"


class Answers(NamedTuple):
    requests: int
    rate: float
    cipher_suite: str = CIPHER_SUITE


class Traffic(Protocol):
    @property
    def tls(self) -> bool: ...

    def send(self, lab: Lab, port: int, seconds: int) -> Answers:
        """Raises RuntimeError if any request fails."""


@dataclass(frozen=True)
class Http1:
    """wrk, on 64 connections."""

    path: str = "/"
    tls: bool = False
    keep_alive: bool = True
    hosts: int = 1

    def send(self, lab: Lab, port: int, seconds: int) -> Answers:
        command = ["wrk", "-t1", "-c64", f"-d{seconds}s", "--timeout", "30s"]
        if self.hosts > 1:
            command += ["-s", str(Target(port, self.hosts).script(lab))]
        else:
            command += ["-H", f"Host: {HOST}"]
        if not self.keep_alive:
            command += ["-H", "Connection: close"]
        scheme = "https" if self.tls else "http"
        report = _run(lab, [*command, f"{scheme}://127.0.0.1:{port}{self.path}"])
        if "Non-2xx" in report or "Socket errors" in report:
            raise _failure(report)
        return _answers(report, r"(\d+) requests in", r"Requests/sec: +([\d.]+)")


class Http2:
    """h2load, with 8 streams on each of 8 connections."""

    tls = True

    def send(self, lab: Lab, port: int, seconds: int) -> Answers:
        command = ["h2load", "-c8", "-m8", f"-D{seconds}", "-H", f":authority: {HOST}"]
        command += [f"--tls13-ciphers={CIPHER_SUITE}", "--groups=X25519"]
        report = _run(lab, [*command, f"https://127.0.0.1:{port}/"])
        expected = ("protocol: h2", " 0 failed, 0 errored, 0 timeout", " 0 3xx, 0 4xx, 0 5xx")
        if not all(text in report for text in expected):
            raise _failure(report)
        return _answers(report, r"(\d+) succeeded", r"([\d.]+) req/s")


class Handshakes:
    """A full handshake for each request, 64 at a time. wrk would resume its sessions."""

    tls = True

    def send(self, lab: Lab, port: int, seconds: int) -> Answers:
        options = [f"-port={port}", f"-host={HOST}", f"-for={seconds}s"]
        requests, rate, cipher_suite = _run(lab, [str(go.program("handshakes")), *options]).split()
        return Answers(int(requests), float(rate), cipher_suite)


def _run(lab: Lab, command: list[str]) -> str:
    pinned = ["taskset", "-c", str(lab.load_core), *command]
    environment = {**os.environ, **client_environment(lab)}
    result = subprocess.run(pinned, capture_output=True, text=True, env=environment, check=False)
    if result.returncode:
        raise _failure(result.stdout + result.stderr)
    return result.stdout


def _answers(report: str, requests_pattern: str, rate_pattern: str) -> Answers:
    requests, rate = re.search(requests_pattern, report), re.search(rate_pattern, report)
    if not requests or not rate:
        raise _failure(report)
    return Answers(int(requests[1]), float(rate[1]))


def _failure(report: str) -> RuntimeError:
    return RuntimeError(f"Requests failed, so their speed means nothing:\n{report}")
