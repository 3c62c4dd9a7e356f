"""The packaged product, started by its launcher."""

import http.client
import json
import os
import re
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from . import stop, wait_until

PROJECT = Path(__file__).resolve().parents[2]
RELEASE = PROJECT / "liberty-config/target/rouse"
PORTS = {
    "edge": "KEDA_HTTP_PROXY_PORT",
    "tls": "KEDA_HTTP_PROXY_TLS_PORT",
    "servlet": "ROUSE_SERVLET_PORT",
    "admin": "KEDA_HTTP_ADMIN_PORT",
    "scaler": "KEDA_HTTP_SCALER_PORT",
    "console": "ROUSE_CONSOLE_PORT",
}
DOORS = ("edge", "servlet")
OBJECTS_IN_A_FILE = 300


class Thread(NamedTuple):
    name: str
    processor_seconds: float

    @property
    def is_compiler(self):
        return "Compiler" in self.name


class Rouse:
    """A server with an empty state folder, as in a new pod. It is ready on return."""

    def __init__(self, lab, name, objects, roles="proxy", cores=None, java="", settings=None, command="run", wrapper=()):
        self.ports = {door: lab.port() for door in PORTS}
        self.manifests = lab.folder / name / "manifests"
        self.manifests.mkdir(parents=True)
        for first in range(0, len(objects), OBJECTS_IN_A_FILE):
            self.write(f"objects-{first}", objects[first : first + OBJECTS_IN_A_FILE])
        java = f"{java} {os.environ.get('ROUSE_JAVA_OPTS', '')}".strip()
        if lab.arguments.jfr:
            java += f" -XX:StartFlightRecording=settings=profile,filename={lab.folder / name}.jfr"
        environment = {
            **{PORTS[door]: str(port) for door, port in self.ports.items()},
            "ROUSE_ROLES": roles,
            "ROUSE_STATE_DIR": str(lab.folder / name / "state"),
            **({"ROUSE_JAVA_OPTS": java} if java else {}),
            **(settings or {}),
        }
        self._profiled = lab.arguments.jfr
        cores = cores or [lab.proxy_core, lab.load_core]
        launcher = (lab.arguments.release or RELEASE) / "bin/rouse"
        begun = time.monotonic()
        self.process = lab.spawn(name, [*wrapper, launcher, command, self.manifests], cores, environment)
        wait_until(self._is_ready, f"{name} to be ready")
        self.seconds_to_ready = time.monotonic() - begun

    def _is_ready(self):
        if self.process.poll() is not None:
            raise RuntimeError(f"Rouse did not start. See {self.manifests.parent}.log.")
        try:
            return self.get("admin", "/readyz")[0] == 200
        except OSError:
            return False

    def write(self, name, objects):
        draft = self.manifests.parent / "draft"
        draft.write_text(json.dumps({"apiVersion": "v1", "kind": "List", "items": objects}))
        draft.replace(self.manifests / f"{name}.json")

    def get(self, door, path, host="localhost"):
        connection = http.client.HTTPConnection("127.0.0.1", self.ports[door], timeout=60)
        try:
            connection.request("GET", path, headers={"Host": host})
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def in_flight(self, route):
        return json.loads(self.get("admin", "/queue")[1])[f"default/{route}"]["Concurrency"]

    def jcmd(self, *command):
        arguments = ["jcmd", str(self.process.pid), *command]
        return subprocess.run(arguments, capture_output=True, text=True, check=True).stdout

    def live_heap(self):
        """In KiB, after a full collection."""
        return int(re.search(r"^Total +\d+ +(\d+)", self.jcmd("GC.class_histogram"), re.M)[1]) / 1024

    def threads(self):
        found = []
        for task in Path(f"/proc/{self.process.pid}/task").glob("*/stat"):
            # Threads come and go.
            with suppress(OSError):
                name, _, numbers = task.read_text().partition("(")[2].rpartition(")")
                ticks = sum(map(int, numbers.split()[11:13]))
                found.append(Thread(name.strip(), ticks / os.sysconf("SC_CLK_TCK")))
        return found

    def compile_seconds(self):
        return sum(thread.processor_seconds for thread in self.threads() if thread.is_compiler)

    def stop(self):
        if self._profiled:
            self.jcmd("JFR.stop", "name=1")
        stop(self.process)
