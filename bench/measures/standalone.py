"""What `rouse proxy` costs to start and to keep."""

import socket
from collections.abc import Iterator
from contextlib import ExitStack
from http.client import HTTPResponse
from statistics import median

from lab import Lab, Row, manifests, proxies, status, wait_until
from lab.contender import Contender, rouse_label, start_rouse, warm_up
from lab.process import Process, descriptors, processor_seconds, wait_until_idle
from lab.rouse import Rouse
from lab.traffic import Http1

MOST_ROUNDS = 3
CLIENTS = 10_000
CLIENTS_AT_ONCE = 100


def ready(lab: Lab) -> Iterator[Row]:
    """Start to ready of rouse proxy, against the EAR in the proxy role, on two cores."""
    objects = manifests.awake("app0", proxies.backend(lab))
    seconds: dict[str, list[float]] = {"proxy": [], "run": []}
    for number in range(min(lab.arguments.rounds, MOST_ROUNDS)):
        for command in list(seconds)[:: -1 if number % 2 else 1]:
            rouse = Rouse(lab, f"{command}-{number}", objects, command=command)
            seconds[command].append(rouse.seconds_to_ready)
            rouse.stop()
    alone, ear = median(seconds["proxy"]), median(seconds["run"])
    yield Row(
        "Start to ready, warm-up included, `rouse proxy`",
        f"{alone:.1f} s, which is {alone / ear:.2f} of the EAR's {ear:.1f} s",
        "at most a third",
        alone <= ear / 3,
    )


def fresh(lab: Lab) -> Iterator[Row]:
    """The first second of rouse proxy after ready, and its resident memory under load."""
    objects = manifests.awake("app0", proxies.backend(lab))
    rouse = start_rouse(lab, objects, cores=[lab.proxy_core])
    contender = Contender(lab, Http1(), rouse.ports["edge"], rouse.process)
    first = contender.load(1).rate
    warm_up(rouse, contender)
    for _ in range(lab.arguments.rounds):
        contender.run_round()
    peak, last = (status(rouse.process, field) / 1024 for field in ("VmHWM", "VmRSS"))
    rouse.stop()
    share = first / contender.rate()
    yield Row(
        f"First second after ready, {rouse_label(lab)}",
        f"{share:.2f} of its warm {contender.rate():,.0f} a second;"
        f" ready after {rouse.seconds_to_ready:.1f} s on one core",
        "at least 0.5",
        share >= 0.5,
    )
    yield Row(
        f"Resident under load, {rouse_label(lab)}",
        f"{peak:.0f} MiB at the peak, {last:.0f} MiB at the end",
        "at most 128 MiB",
        peak <= 128,
    )


def closes(lab: Lab) -> Iterator[Row]:
    """Processor time of rouse proxy and nginx when 10,000 idle clients close together."""
    backend = proxies.backend(lab)
    nginx_port, nginx = proxies.nginx(lab, backend)
    rouse = start_rouse(lab, manifests.awake("app0", backend), cores=[lab.proxy_core])
    ours, theirs = [], []
    for _ in range(min(lab.arguments.rounds, MOST_ROUNDS)):
        ours.append(_seconds_to_close(rouse.ports["edge"], rouse.process))
        theirs.append(_seconds_to_close(nginx_port, nginx))
    rouse.stop()
    # The worst round counts, as in production this happens too seldom to be compiled.
    yield Row(
        f"{CLIENTS:,} clients closing together, {rouse_label(lab)}",
        f"{max(ours):.2f} s of processor at worst, {min(ours):.2f} s at best;"
        f" nginx {median(theirs):.2f} s",
        "at most 1 s",
        max(ours) <= 1,
    )


def _seconds_to_close(port: int, process: Process) -> float:
    with ExitStack() as clients:
        for _ in range(CLIENTS // CLIENTS_AT_ONCE):
            batch = [clients.enter_context(_ask(port)) for _ in range(CLIENTS_AT_ONCE)]
            for client in batch:
                _read_answer(client)
        wait_until_idle(process)
        held = descriptors(process)
        if held < CLIENTS:
            raise RuntimeError(f"The proxy kept only {held:,} of {CLIENTS:,} idle clients.")
        before = processor_seconds(process)
    wait_until(lambda: descriptors(process) <= held - CLIENTS * 0.99, "the connections to close")
    wait_until_idle(process)
    return processor_seconds(process) - before


def _ask(port: int) -> socket.socket:
    client = socket.create_connection(("127.0.0.1", port), timeout=30)
    client.sendall(b"GET / HTTP/1.1\r\nHost: app0.test\r\n\r\n")
    return client


def _read_answer(client: socket.socket) -> None:
    with HTTPResponse(client) as response:
        response.begin()
        response.read()
        if response.status != 200:
            raise RuntimeError(f"A client's request got {response.status}.")
