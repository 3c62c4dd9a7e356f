"""Rouse as the chart runs it, and the levels that must return after a flood."""

import json
import re
import subprocess
from dataclasses import dataclass
from typing import Any

from lab import Lab, manifests, wait_until
from lab.process import descriptors
from lab.rouse import Rouse
from lab.tls import Certificate

from .cgroup import MemoryCgroup

MIB = 1 << 20
# As in helm/rouse/values.yaml.
JAVA_OPTIONS = "-Xmx256m"
MEMORY_LIMIT = 640 * MIB
# Sizes the floods for a release that has no budget.
ASSUMED_BUDGET = 143 * MIB

STEADY = "steady"
# The steady app's pooled connections, and what the first flood loads and caches.
SPARE_SOCKETS = 50
SPARE_BUDGET = 2 * MIB
SPARE_HEAP = 16 * MIB


class Metrics:
    def __init__(self, text: str) -> None:
        samples = (line.rpartition(" ") for line in text.splitlines() if not line.startswith("#"))
        self._values = {series: float(value) for series, _, value in samples if series}

    def total(self, name: str, label: str = "") -> int:
        """The sum of the series of that name whose labels contain the text."""
        pattern = re.compile(rf"{name}(\{{|$)")
        chosen = (each for each in self._values if pattern.match(each) and label in each)
        return int(sum(self._values[each] for each in chosen))


@dataclass(frozen=True)
class Levels:
    descriptors: int
    sockets: int
    budget_used: int


class Server:
    """Serves one flood after another, so that a leak adds up."""

    def __init__(
        self,
        lab: Lab,
        name: str,
        steady_port: int,
        certificate: Certificate,
        cgroup: MemoryCgroup | None,
        descriptor_limit: int | None,
    ) -> None:
        self.descriptor_limit = descriptor_limit
        self._cgroup = cgroup
        self._kills_before = cgroup.kills() if cgroup else 0
        self._log = lab.folder / f"{name}.log"
        wrapper = cgroup.wrapper() if cgroup else []
        if descriptor_limit:
            wrapper += ["prlimit", f"--nofile={descriptor_limit}"]
        self.rouse = Rouse(
            lab,
            name,
            manifests.awake(STEADY, steady_port),
            java=JAVA_OPTIONS,
            settings=certificate.rouse_settings(),
            command="run" if lab.arguments.ear else "proxy",
            wrapper=wrapper,
        )
        self.budget = self.metrics().total("rouse_memory_budget_limit_bytes")
        self._quiet = self._levels()
        self._quiet_heap = self.rouse.live_heap() * 1024

    def metrics(self) -> Metrics:
        return Metrics(self.rouse.get("admin", "/metrics")[1].decode())

    def apply(self, objects: list[Any], routes: int) -> None:
        """Replaces the flooded routes, and waits until Rouse has that many of them."""
        self.rouse.write("flooded", objects)
        wait_until(lambda: self.metrics().total("rouse_routes") == routes + 1, "the routes", 20)

    def cause_of_death(self) -> str | None:
        code = self.rouse.process.poll()
        if code is None:
            return None
        if self._cgroup and self._cgroup.kills() > self._kills_before:
            return "the kernel killed Rouse at the memory limit"
        if "OutOfMemoryError" in self._log.read_text(errors="replace"):
            return "Rouse exited with OutOfMemoryError"
        return f"Rouse exited with {code}"

    def counts_left(self) -> list[str]:
        queue = json.loads(self.rouse.get("admin", "/queue")[1])
        counts = {
            "requests still counted": sum(route["Concurrency"] for route in queue.values()),
            "requests still open": self.metrics().total("rouse_open_requests"),
        }
        return [f"{count:,} {what}" for what, count in counts.items() if count]

    def resources_left(self) -> list[str]:
        now, quiet = self._levels(), self._quiet
        gains = [
            ("descriptors", now.descriptors - quiet.descriptors, SPARE_SOCKETS),
            ("sockets by its own count", now.sockets - quiet.sockets, SPARE_SOCKETS),
            ("bytes of budget", now.budget_used - quiet.budget_used, SPARE_BUDGET),
        ]
        return [f"{gain:,} {what} not returned" for what, gain, spare in gains if abs(gain) > spare]

    def heap_left(self) -> list[str]:
        try:
            gain = self.rouse.live_heap() * 1024 - self._quiet_heap
        except subprocess.CalledProcessError as failure:
            return [f"jcmd could not measure the heap: {failure.stderr}"]
        return [f"{gain / MIB:.0f} MiB of heap not returned"] if gain > SPARE_HEAP else []

    def kill(self) -> None:
        """A flooded server may take long to drain, or never end."""
        self.rouse.process.kill()
        self.rouse.process.wait()

    def _levels(self) -> Levels:
        metrics = self.metrics()
        return Levels(
            descriptors(self.rouse.process),
            metrics.total("rouse_open_sockets"),
            metrics.total("rouse_memory_budget_used_bytes"),
        )
