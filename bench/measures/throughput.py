"""Requests a second, with the proxy on one core and wrk and the backend on the other."""

from statistics import median

from lab import Row, manifests, proxies, status
from lab.load import Race, Target
from lab.rouse import Rouse

ROUTES = 10_000
WARM_UP_STEP = 5
QUIET_COMPILERS = 0.02
OPTIONS = [
    {"maintenancePageEnabled": "true"},
    {"maintenanceWindow": "2099-01-01T00:00:00Z/2099-01-02T00:00:00Z"},
    {"coldStartWaitingPageEnabled": "true"},
    {"coldStartWaitingPageAfter": "2s"},
    {"healthcheckPath": "/healthz"},
    {"healthcheckResponse": "pathEmbeddedHost", "healthcheckPathPrefix": "/probe/app"},
    {"ignoreUserAgents": "UptimeRobot"},
    {"maxConcurrencyPerReplica": "40"},
    {"wakes": "app0"},
]


def doors(lab):
    """Both doors against nginx, HAProxy and Envoy; resident memory; the first second."""
    backend = proxies.backend(lab)
    rivals = {"nginx": proxies.nginx, "HAProxy": proxies.haproxy, "Envoy": proxies.envoy}
    started = {name: start(lab, backend) for name, start in rivals.items()}
    targets = {name: Target(port) for name, (port, _) in started.items()}
    for target in targets.values():
        target.run(lab, 1)

    rouse = Rouse(lab, "rouse", manifests.awake("app0", backend), cores=[lab.proxy_core])
    edge, servlet = Target(rouse.ports["edge"]), Target(rouse.ports["servlet"])
    first = edge.run(lab, 1)
    _warm_up(lab, rouse, edge)
    edge_peak = status(rouse.process, "VmHWM") / 1024
    servlet_warm_up = _warm_up(lab, rouse, servlet)
    edge.run(lab, lab.arguments.seconds)
    targets.update({"Rouse's edge": edge, "Rouse's servlet": servlet})
    race = Race(lab, targets)
    peak = status(rouse.process, "VmHWM") / 1024
    settled = status(rouse.process, "VmRSS") / 1024
    rouse.stop()

    for name in targets:
        share = median(race.ratios(name, "nginx"))
        yield Row(name, f"{race.rate(name):,.0f} a second ({share:.2f} of nginx), p99 {race.p99(name):.1f} ms")
    yield _ratio("Edge against nginx", race.ratios("Rouse's edge", "nginx"), 0.6)
    yield _ratio("Edge against Envoy", race.ratios("Rouse's edge", "Envoy"), 2)
    ours, envoys = race.p99("Rouse's edge"), race.p99("Envoy")
    yield Row("Edge's p99", f"{ours:.1f} ms", f"below Envoy's {envoys:.1f} ms", ours < envoys)
    yield _ratio("Servlet against nginx", race.ratios("Rouse's servlet", "nginx"), 0.25)
    result = f"{edge_peak:.0f} MiB with the edge, {peak:.0f} MiB with both doors; {settled:.0f} MiB at the end"
    yield Row("Peak resident memory, proxy role", result, "at most 250 MiB", peak <= 250)
    share = first.rate / race.rate("Rouse's edge")
    yield Row("Edge's first second after ready", f"{share:.2f} of its warm rate, p99 {first.p99:.0f} ms")
    yield Row("Servlet, cold to compiled", f"{servlet_warm_up} s of load")


def routes(lab):
    """10,000 routes to one Service, all in use, against one route."""
    backend = proxies.backend(lab)
    target = {"service": "app0", "port": 80}
    many = manifests.awake("app0", backend)
    for number in range(1, ROUTES):
        many.append(manifests.route(f"app{number}", scaleTargetRef={"name": f"app{number}", **target}))
    ratios = _against_one_route(lab, backend, many, hosts=ROUTES)
    yield _ratio(f"{ROUTES:,} routes to one Service, against one route", ratios, 0.9)


def services(lab):
    """The same with a Service for each route, all of which lead to one address."""
    backend = proxies.backend(lab)
    many = [each for number in range(ROUTES) for each in manifests.awake(f"app{number}", backend)]
    ratios = _against_one_route(lab, backend, many, hosts=ROUTES)
    yield _ratio(f"{ROUTES:,} routes with a Service each, against one route", ratios, 0.9)


def options(lab):
    """A plain route among routes that use every option, against one alone."""
    backend = proxies.backend(lab)
    objects = manifests.awake("app0", backend)
    for number, chosen in enumerate(OPTIONS):
        objects += manifests.awake(f"other{number}", backend, chosen)
    yield _ratio("A plain route beside routes with options", _against_one_route(lab, backend, objects, 1), 0.95)


def _against_one_route(lab, backend, objects, hosts):
    """Each has a JVM of its own, so that neither is compiled for the other's work."""
    targets, servers = {}, []
    for name, served, asked in (("one", manifests.awake("app0", backend), 1), ("other", objects, hosts)):
        servers.append(Rouse(lab, name, served, cores=[lab.proxy_core]))
        targets[name] = Target(servers[-1].ports["edge"], asked)
        _warm_up(lab, servers[-1], targets[name])
    race = Race(lab, targets)
    for server in servers:
        server.stop()
    return race.ratios("other", "one")


def _warm_up(lab, rouse, target):
    """Loads it until the compilers are quiet, which takes longer on a slow core. Returns the seconds."""
    seconds = 0
    while seconds < (120 if lab.arguments.warm_up is None else lab.arguments.warm_up):
        before = rouse.compile_seconds()
        target.run(lab, WARM_UP_STEP)
        seconds += WARM_UP_STEP
        if rouse.compile_seconds() - before < WARM_UP_STEP * QUIET_COMPILERS:
            break
    return seconds


def _ratio(measure, ratios, least):
    result = f"{median(ratios):.2f} (rounds: {min(ratios):.2f} to {max(ratios):.2f})"
    return Row(measure, result, f"at least {least}", median(ratios) >= least)
