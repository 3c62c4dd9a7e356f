"""The loads, and what may become of their requests."""

from dataclasses import dataclass
from enum import Enum, auto

KIB = 1024
STREAMS_PER_CONNECTION = 100
TLS_CONNECTION_BYTES = 24 * KIB
OVERLOAD = 10

PROTOCOLS = ("http1", "http2", "tls", "servlet")
DEFAULT_LISTENER = PROTOCOLS[:3]

ANSWERED = frozenset({"200"})
REFUSED = frozenset({"503", "REFUSED_STREAM", "ENHANCE_YOUR_CALM", "closed before the request"})
# Only a client that is idle, unfinished or stalled may be closed without a word.
CLOSED = REFUSED | {"closed"}


class App(Enum):
    """What the flooded hosts lead to."""

    AWAKE = auto()
    WAKES_AFTER_THE_FLOOD = auto()
    NEVER_WAKES = auto()
    ROUSE_ITSELF = auto()
    NO_ROUTE = auto()


@dataclass(frozen=True)
class Load:
    title: str
    app: App
    allowed: frozenset[str]
    # Some request must end so, or Rouse has refused even what it had room for.
    required: str | None = "200"
    protocols: tuple[str, ...] = DEFAULT_LISTENER

    # The size is a number of requests, or else follows from the least that one costs Rouse.
    requests: int = 0
    request_bytes: int = 0
    # A forwarded request takes a second descriptor.
    forwarded: bool = False
    # Whether HTTP/2 sends many requests on a connection.
    multiplexed: bool = True

    # See generators/flood and generators/replica.
    behaviour: str = "get"
    path: str = "/"
    padding: int = 0
    routes: int = 1
    backlog: int = 4096

    descriptor_limit: int | None = None
    most_dials_per_request: float | None = None

    def streams(self, protocol: str) -> int:
        """On each connection; 0 stands for HTTP/1."""
        if protocol != "http2":
            return 0
        return STREAMS_PER_CONNECTION if self.multiplexed else 1

    def size(self, protocol: str, budget_bytes: int, descriptors: int) -> int:
        """Ten times what the budget admits, or as many as the descriptors allow."""
        cost = self.request_bytes + (TLS_CONNECTION_BYTES if protocol == "tls" else 0)
        wanted = self.requests or OVERLOAD * budget_bytes // cost
        descriptors_each = 1 / max(1, self.streams(protocol)) + self.forwarded
        return min(wanted, int(descriptors / descriptors_each))


LOADS = {
    "held": Load(
        "Held requests with 8 KiB heads, over two routes",
        App.WAKES_AFTER_THE_FLOOD,
        ANSWERED | REFUSED,
        protocols=PROTOCOLS,
        request_bytes=12 * KIB,
        padding=8 * KIB,
        routes=2,
    ),
    "fit": Load(
        "Held requests with 8 KiB heads, all admitted",
        App.WAKES_AFTER_THE_FLOOD,
        ANSWERED,
        protocols=("http1", "http2"),
        requests=10_000,
        padding=8 * KIB,
    ),
    "idle": Load(
        "Connections idle after a 60 KiB head to an unknown host",
        App.NO_ROUTE,
        CLOSED | {"404"},
        required="404",
        request_bytes=4 * KIB,
        multiplexed=False,
        behaviour="idle",
        padding=60 * KIB,
    ),
    "silent": Load(
        "Connections that never send a request",
        App.NO_ROUTE,
        CLOSED | {"connected"},
        required="connected",
        request_bytes=4 * KIB,
        multiplexed=False,
        behaviour="silent",
    ),
    "heads": Load(
        "Unfinished 60 KiB heads",
        App.AWAKE,
        ANSWERED | CLOSED | {"408"},
        required=None,
        request_bytes=64 * KIB,
        multiplexed=False,
        behaviour="unfinished",
        padding=60 * KIB,
    ),
    "downloads": Load(
        "Downloads that are not read",
        App.AWAKE,
        ANSWERED | CLOSED,
        request_bytes=128 * KIB,
        forwarded=True,
        behaviour="download",
        path="/download",
    ),
    "uploads": Load(
        "Uploads that the app does not read",
        App.AWAKE,
        ANSWERED | CLOSED,
        request_bytes=128 * KIB,
        forwarded=True,
        behaviour="upload",
        path="/gate",
    ),
    "loop": Load(
        "A route that leads back to Rouse",
        App.ROUSE_ITSELF,
        frozenset({"508"}),
        required="508",
        requests=10,
    ),
    "closes": Load(
        "Idle clients that close together",
        App.AWAKE,
        ANSWERED | REFUSED,
        requests=10_000,
        multiplexed=False,
        behaviour="idle",
    ),
    "departures": Load(
        "Held clients that close together",
        App.NEVER_WAKES,
        REFUSED | {"unanswered"},
        required="unanswered",
        protocols=("http1", "servlet"),
        requests=6_000,
    ),
    "release": Load(
        "Held requests released at one replica with a backlog of 4,096",
        App.WAKES_AFTER_THE_FLOOD,
        ANSWERED,
        protocols=("http1", "http2"),
        requests=9_500,
        most_dials_per_request=1.1,
    ),
    "release-tls": Load(
        "Held requests released at one replica, as many as are admitted",
        App.WAKES_AFTER_THE_FLOOD,
        ANSWERED | REFUSED,
        protocols=("tls",),
        requests=9_500,
        most_dials_per_request=1.1,
    ),
    "release-small": Load(
        "Held requests released at one replica with a backlog of 16",
        App.WAKES_AFTER_THE_FLOOD,
        ANSWERED,
        protocols=("http1",),
        requests=9_500,
        backlog=16,
        most_dials_per_request=1.1,
    ),
    "descriptors": Load(
        "Slow requests, with a limit of 1,024 descriptors",
        App.AWAKE,
        ANSWERED | REFUSED,
        # Each takes two descriptors.
        requests=OVERLOAD * 1024 // 2,
        path="/gate",
        descriptor_limit=1024,
    ),
}
