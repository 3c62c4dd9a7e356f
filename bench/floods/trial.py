"""One load over one protocol, and its verdict."""

import resource
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from http.client import HTTPException
from typing import Any

from lab import Lab, Row, manifests, status
from lab.process import machine_dials, processor_seconds, reset_peak_resident

from .generator import Generator, generator
from .loads import App, Load
from .server import ASSUMED_BUDGET, MEMORY_LIMIT, MIB, STEADY, Server

# For the steady client, the pools and the JVM's files.
SPARE_DESCRIPTORS = 1000
HOLD_SECONDS = 2
PATIENCE_SECONDS = 40
RETURN_SECONDS = 10
PORTS = {"http1": "edge", "http2": "edge", "tls": "tls", "servlet": "servlet"}


class Trial:
    def __init__(self, lab: Lab, server: Server, load: Load, protocol: str) -> None:
        self._server = server
        self._rouse = server.rouse
        self._load = load
        self._protocol = protocol
        self._replica_port = lab.port()
        self._routes = [f"flooded{number}" for number in range(load.routes)]
        descriptors = resource.getrlimit(resource.RLIMIT_NOFILE)[1] - SPARE_DESCRIPTORS
        size = load.size(protocol, server.budget or ASSUMED_BUDGET, descriptors)
        self._size = min(size, lab.arguments.most or size)
        self._facts: list[str] = []
        self._faults: list[str] = []

    def run(self) -> Row:
        begun = time.monotonic()
        try:
            self._run()
        except (OSError, HTTPException, RuntimeError) as failure:
            self._faults.append(f"the trial broke off: {failure}")
        if death := self._server.cause_of_death():
            self._faults.insert(0, death)
        faults = [f"**{' '.join(fault.split())}**" for fault in self._faults]
        result = "; ".join([*faults, *self._facts, f"took {time.monotonic() - begun:.0f} s"])
        title = f"{self._load.title}: {self._size:,} over {self._protocol}"
        return Row(title, result, met=not faults)

    def _run(self) -> None:
        load, ports = self._load, self._rouse.ports
        reset_peak_resident(self._rouse.process)
        shed_before = self._shed()
        stalls = load.behaviour in ("download", "upload")
        with generator(
            "replica", port=self._replica_port, backlog=load.backlog, stalls=stalls
        ) as replica:
            replica.report()
            routes = 0 if load.app is App.NO_ROUTE else load.routes
            self._server.apply(self._manifests(load.app), routes)
            with generator(
                "steady",
                port=ports["edge"],
                tls_port=ports["tls"],
                admin_port=ports["admin"],
                host=f"{STEADY}.test",
            ) as steady:
                try:
                    self._flood(replica, steady)
                finally:
                    self._judge_steady(steady.command())
            # While the replica lives, since its end would also end requests that are stuck.
            self._faults += _until_none(self._server.counts_left)
        if load.app is App.ROUSE_ITSELF:
            # This replica lives on, so its idle connections stay for as long as its route.
            self._server.apply([], 0)
        self._faults += _until_none(self._server.resources_left) or self._server.heap_left()
        self._server.apply([], 0)
        self._judge_resident()
        shed = {kind: count - shed_before[kind] for kind, count in self._shed().items()}
        if any(shed.values()):
            self._facts.append("shed " + _listing(shed))

    def _flood(self, replica: Generator, steady: Generator) -> None:
        with self._start_flood() as flood:
            flood.report()
            self._hold()
            dials_before = _dials_of_rouse(steady)
            if self._load.app is App.WAKES_AFTER_THE_FLOOD:
                self._rouse.write("flooded", self._manifests(App.AWAKE))
            replica.command()
            report = flood.command()
            self._judge_outcomes(report["outcomes"])
            if self._load.most_dials_per_request:
                dials = _dials_of_rouse(steady) - dials_before
                self._judge_release(self._load.most_dials_per_request, dials, report, replica)
            before = processor_seconds(self._rouse.process)
        # The steady client stays while the flood's connections close.
        time.sleep(1)
        spent = processor_seconds(self._rouse.process) - before
        self._facts.append(f"{spent:.1f} s of processor in the second after they left")

    def _start_flood(self) -> AbstractContextManager[Generator]:
        load = self._load
        return generator(
            "flood",
            port=self._rouse.ports[PORTS[self._protocol]],
            tls=self._protocol == "tls",
            streams=load.streams(self._protocol),
            count=self._size,
            hosts=",".join(f"{route}.test" for route in self._routes),
            behaviour=load.behaviour,
            path=load.path,
            padding=load.padding,
            patience=f"{PATIENCE_SECONDS}s",
            leave=load.app is App.NEVER_WAKES,
        )

    def _hold(self) -> None:
        """Keeps the flood standing until Rouse has taken in all of it, and a little longer."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        most_open = most_budget = steady_for = 0
        # The steady client reports a server that does not answer.
        with suppress(OSError, HTTPException):
            while steady_for < HOLD_SECONDS * 2 and time.monotonic() < deadline:
                time.sleep(0.5)
                metrics = self._server.metrics()
                now_open = metrics.total("interceptor_request_concurrency", "flooded")
                steady_for = 0 if now_open > most_open else steady_for + 1
                most_open = max(most_open, now_open)
                most_budget = max(most_budget, metrics.total("rouse_memory_budget_used_bytes"))
        self._facts.append(f"{most_open:,} in flight")
        if self._server.budget:
            self._facts.append(f"{most_budget / self._server.budget:.0%} of the budget")

    def _manifests(self, app: App) -> list[Any]:
        objects = []
        for name in self._routes:
            if app is App.AWAKE:
                objects += manifests.awake(name, self._replica_port)
            elif app is App.ROUSE_ITSELF:
                objects += manifests.external(name, "localhost", self._rouse.ports["edge"])
            elif app is not App.NO_ROUTE:
                objects += [manifests.route(name), manifests.service(name)]
        return objects

    def _shed(self) -> dict[str, int]:
        metrics = self._server.metrics()
        kinds = ("refused", "idle", "cut")
        return {kind: metrics.total("rouse_shed_total", f'kind="{kind}"') for kind in kinds}

    def _judge_outcomes(self, outcomes: dict[str, int]) -> None:
        self._facts.insert(0, _listing(outcomes))
        wrong = {kind: count for kind, count in outcomes.items() if kind not in self._load.allowed}
        if wrong:
            self._faults.append(_listing(wrong))
        elif self._load.required and self._load.required not in outcomes:
            self._faults.append(f"no request ended as {self._load.required}")

    def _judge_release(self, most: float, dials: int, report: Any, replica: Generator) -> None:
        answered = report["outcomes"].get("200", 0)
        if not answered:
            return
        seen = replica.command()
        seconds = (report["last_outcome_ms"] - seen["first_accept_ms"]) / 1000
        self._facts.append(
            f"released in {seconds:.1f} s with {dials:,} dials ({dials / answered:.2f} a request),"
            f" of which the replica accepted {seen['accepted']:,}"
        )
        if dials > most * answered:
            self._faults.append(f"more than {most} dials a request")

    def _judge_steady(self, report: Any) -> None:
        self._facts.append(
            f"the steady client had {report['answered']:,} answers,"
            f" the slowest after {report['slowest_ms']:,} ms"
        )
        if report["lost"]:
            self._faults.append(
                f"the steady client lost {report['lost']:,}, first a {report['first_loss']}"
            )
        if report["probe_failure"]:
            self._faults.append(f"/livez failed: {report['probe_failure']}")

    def _judge_resident(self) -> None:
        peak = status(self._rouse.process, "VmHWM") * 1024
        self._facts.append(f"peak {peak // MIB} MiB resident")
        if peak > MEMORY_LIMIT:
            self._faults.append(f"more than {MEMORY_LIMIT // MIB} MiB resident")


def _dials_of_rouse(steady: Generator) -> int:
    """Only the kernel knows of a dial that a full backlog dropped, and it counts for everyone."""
    steady_dials: int = steady.command()["dials"]
    return machine_dials() - steady_dials


def _until_none(faults: Callable[[], list[str]]) -> list[str]:
    deadline = time.monotonic() + RETURN_SECONDS
    while (found := faults()) and time.monotonic() < deadline:
        time.sleep(0.2)
    return found


def _listing(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} x {kind}" for kind, count in counts.items() if count)
