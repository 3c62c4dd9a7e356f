"""What holding and waking cost."""

import socket
import sys
from collections import Counter
from pathlib import Path
from statistics import median

from lab import Row, manifests, percentile, proxies, status, wait_until
from lab.load import Target
from lab.rouse import DOORS, Rouse

WAKES = 200
HELD = 10_000
ARRIVALS = 50
ADMIN_THREADS = 16


def wake(lab):
    """From a replica's being ready to its held request's arrival, over 200 real wakes."""
    command = [sys.executable, "-S", str(Path(__file__).with_name("timing_replica.py"))]
    names = [f"app{number}" for number in range(len(DOORS) + WAKES)]
    rouse = Rouse(lab, "rouse", [each for name in names for each in manifests.asleep(name, command)], "proxy,control")
    since_ready, since_listening = [], []
    for number, name in enumerate(names):
        code, body = rouse.get(DOORS[number % len(DOORS)], "/", f"{name}.test")
        if code != 200:
            raise RuntimeError(f"Waking {name} gave {code}.")
        ready, listening = map(float, body.split())
        since_ready.append(ready)
        since_listening.append(listening)
    firsts = ", ".join(f"{door} {took:.0f} ms" for door, took in zip(DOORS, since_ready))
    since_ready, since_listening = since_ready[len(DOORS) :], since_listening[len(DOORS) :]
    met = percentile(since_ready, 0.99) < 20
    yield Row("Replica ready to held request forwarded", _spread(since_ready), "p99 under 20 ms", met)
    yield Row("The same for each door's first request after a start", firsts)
    yield Row("The same from its port opening, so with the probe", _spread(since_listening))


def _spread(milliseconds):
    return f"median {median(milliseconds):.1f} ms, p99 {percentile(milliseconds, 0.99):.1f} ms"


def held(lab):
    """Threads and memory of 10,000 held requests, and their answers after the wake."""
    backend = proxies.backend(lab)
    for door in DOORS:
        cold = [manifests.route("cold"), manifests.service("cold")]
        rouse = Rouse(lab, door, manifests.awake("app0", backend) + cold)
        # Brings up the threads and loads the classes that any traffic, and asking for the count, need.
        Target(rouse.ports[door]).run(lab, 3)
        for _ in range(ADMIN_THREADS):
            rouse.in_flight("cold")
        before = _usage(rouse)
        clients = []
        while len(clients) < HELD:
            # No more at once than wrk sent, since Liberty's pool grows with any burst, held or not.
            clients += [_send(rouse.ports[door]) for _ in range(ARRIVALS)]
            wait_until(lambda: rouse.in_flight("cold") == len(clients), "the requests to be held")
        threads, heap, resident = (now - then for now, then in zip(_usage(rouse), before))
        extra = ", ".join(sorted(threads.elements())) or "none"
        rouse.write("wake", [manifests.endpoints("cold", backend)])
        answered = sum(client.recv(12) == b"HTTP/1.1 200" for client in clients)
        for client in clients:
            client.close()
        rouse.stop()
        yield Row(
            f"{HELD:,} held requests, {door}",
            f"extra threads: {extra}; each {heap / HELD:.1f} KiB of live heap and"
            f" {resident / HELD:.1f} KiB resident; {answered:,} answered",
            "no extra threads, at most 20 KiB each, all answered",
            not threads and max(heap, resident) / HELD <= 20 and answered == HELD,
        )


def _usage(rouse):
    heap = rouse.live_heap()
    # The JVM starts and ends compiler threads as it sees fit.
    threads = Counter(thread.name for thread in rouse.threads() if not thread.is_compiler)
    return threads, heap, status(rouse.process, "VmRSS")


def _send(port):
    client = socket.create_connection(("127.0.0.1", port), timeout=30)
    client.sendall(b"GET / HTTP/1.1\r\nHost: cold.test\r\nUser-Agent: bench\r\nAccept: */*\r\n\r\n")
    return client
