"""Rouse's share of nginx's rate under each kind of traffic, with one core for the proxy."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import median

from lab import Lab, Row, manifests, proxies
from lab.contender import Contender, rouse_label, start_rouse, warm_up
from lab.process import Process
from lab.tls import CIPHER_SUITE, Certificate
from lab.traffic import Handshakes, Http1, Http2, Traffic

SERVICES = 2_000
LARGE = "/files/large"


@dataclass(frozen=True)
class Scenario:
    title: str
    least_share: float | None
    traffic: Traffic
    services: int = 1


ROWS = {
    "small": Scenario("1 KiB, keep-alive", 0.9, Http1()),
    "connect": Scenario("A new connection for each request", 0.85, Http1(keep_alive=False)),
    "large": Scenario("1 MiB replies", 0.9, Http1(LARGE)),
    "tls-small": Scenario("TLS, 1 KiB", 0.9, Http1(tls=True)),
    "tls-large": Scenario("TLS, 1 MiB", 1.3, Http1(LARGE, tls=True)),
    "handshake": Scenario("A TLS handshake for each request", 1.5, Handshakes()),
    "resumed": Scenario(
        "A resumed TLS session for each request", None, Http1(tls=True, keep_alive=False)
    ),
    "http2": Scenario("HTTP/2 over TLS", 1.3, Http2()),
    "addresses": Scenario(
        f"{SERVICES:,} Services at their own addresses", 0.8, Http1(hosts=SERVICES), SERVICES
    ),
}
RIVALS: dict[str, Callable[..., tuple[int, Process]]] = {
    "nginx": proxies.nginx,
    "HAProxy": proxies.haproxy,
    "Envoy": proxies.envoy,
}


def speed(lab: Lab) -> Iterator[Row]:
    """Nine kinds of traffic through rouse proxy, nginx, HAProxy and Envoy."""
    for name in lab.arguments.rows:
        # Fresh processes for each row, so that one measured alone gives the same figure.
        try:
            with Lab(f"speed/{name}", lab.arguments) as row_lab:
                yield from _rows(row_lab, ROWS[name])
        except (RuntimeError, OSError) as failure:
            yield Row(ROWS[name].title, "failed: " + " ".join(str(failure).split()), met=False)


def _rows(lab: Lab, scenario: Scenario) -> Iterator[Row]:
    contenders = _race(lab, scenario)
    nginx, ours = contenders["nginx"], contenders[rouse_label(lab)]
    for name, contender in contenders.items():
        yield Row(f"{scenario.title}: {name}", _describe(contender, nginx))
    least = scenario.least_share
    shares = ours.shares_of(nginx)
    by_time = nginx.microseconds_per_request() / ours.microseconds_per_request()
    yield Row(
        f"**{scenario.title}**, share of nginx",
        f"{median(shares):.2f} (rounds: {min(shares):.2f} to {max(shares):.2f});"
        f" {by_time:.2f} by processor time",
        "" if least is None else f"at least {least}",
        None if least is None else median(shares) >= least,
    )


def _race(lab: Lab, scenario: Scenario) -> dict[str, Contender]:
    traffic = scenario.traffic
    (lab.folder / "large").write_bytes(b"x" * (1 << 20))
    addresses = [f"127.0.{number // 250}.{number % 250 + 1}" for number in range(scenario.services)]
    backend = proxies.backend(lab, addresses)
    certificate = Certificate.create(lab) if traffic.tls else None

    objects = []
    for number, address in enumerate(addresses):
        objects += manifests.awake(f"app{number}", backend, address=address)
    settings = certificate.rouse_settings() if certificate else {}
    rouse = start_rouse(lab, objects, cores=[lab.proxy_core], settings=settings)
    ours = Contender(lab, traffic, rouse.ports["tls" if traffic.tls else "edge"], rouse.process)
    warm_up(rouse, ours)

    contenders = {}
    for name in dict.fromkeys(["nginx", *lab.arguments.rivals]):
        port, process = RIVALS[name](lab, backend, addresses, certificate)
        contenders[name] = Contender(lab, traffic, port, process)
        contenders[name].load(1)
    contenders[rouse_label(lab)] = ours

    for number in range(lab.arguments.rounds):
        for contender in list(contenders.values())[:: -1 if number % 2 else 1]:
            contender.run_round()
    rouse.stop()
    return contenders


def _describe(contender: Contender, nginx: Contender) -> str:
    cost = contender.microseconds_per_request()
    cipher_suite = contender.rounds[0].answers.cipher_suite
    return (
        f"{contender.rate():,.0f} a second ({median(contender.shares_of(nginx)):.2f} of nginx),"
        f" {cost:,.1f} µs of processor each, {cost * contender.rate() / 1e6:.0%} of its core"
        + ("" if cipher_suite == CIPHER_SUITE else f"; it chose {cipher_suite}")
    )
