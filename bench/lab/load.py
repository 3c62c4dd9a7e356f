"""Load from wrk: 64 connections, on the backend's core."""

import re
import subprocess
from dataclasses import dataclass
from statistics import median

MILLISECONDS = {"us": 0.001, "ms": 1, "s": 1000}


@dataclass
class Run:
    rate: float
    p99: float


@dataclass
class Target:
    """A port, and how many of the hosts app0.test, app1.test and so on are asked for in turn."""

    port: int
    hosts: int = 0

    def run(self, lab, seconds):
        options = ["-H", "Host: app0.test"] if not self.hosts else ["-s", self.script(lab)]
        command = ["taskset", "-c", str(lab.load_core), "wrk", "-t1", "-c64", f"-d{seconds}s"]
        command += ["--timeout", "30s", "--latency", *options, f"http://127.0.0.1:{self.port}/"]
        report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        if "Non-2xx" in report or "Socket errors" in report:
            raise RuntimeError(f"Requests failed, so their speed means nothing:\n{report}")
        p99, unit = re.search(r"99% +([\d.]+)(\w+)", report).groups()
        return Run(float(re.search(r"Requests/sec: +([\d.]+)", report)[1]), float(p99) * MILLISECONDS[unit])

    def script(self, lab):
        return lab.write(
            f"hosts-{self.hosts}.lua",
            f"""
            local requests, sent = {{}}, 0
            function init()
              for i = 0, {self.hosts} - 1 do
                requests[i] = wrk.format("GET", "/", {{Host = "app" .. i .. ".test"}})
              end
            end
            function request()
              sent = sent + 1
              return requests[sent % {self.hosts}]
            end
            """,
        )


class Race:
    """Runs the targets in turn, round after round, so that the machine's moods hit all alike."""

    def __init__(self, lab, targets):
        self._runs = {name: [] for name in targets}
        for number in range(lab.arguments.rounds):
            for name in list(targets)[:: -1 if number % 2 else 1]:
                self._runs[name].append(targets[name].run(lab, lab.arguments.seconds))

    def rate(self, name):
        return median(run.rate for run in self._runs[name])

    def p99(self, name):
        return median(run.p99 for run in self._runs[name])

    def ratios(self, name, other):
        return [ours.rate / theirs.rate for ours, theirs in zip(self._runs[name], self._runs[other])]
