"""The machine that a benchmark runs on."""

import os
import platform
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from .rouse import PROJECT


def prepare(tools: list[str], build: bool) -> None:
    """Exits unless the machine is fit, and builds the product if asked to."""
    os.environ["PATH"] += ":/usr/sbin"
    missing = [tool for tool in tools if not shutil.which(tool)]
    if missing:
        sys.exit(f"Install {', '.join(missing)} first.")
    if len(os.sched_getaffinity(0)) < 2:
        sys.exit("The benchmark needs two cores.")
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    if build:
        # Any command builds the product if its sources have changed.
        subprocess.run([PROJECT / "rouse", "help"], stdout=subprocess.DEVNULL, check=True)


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    java = subprocess.run(["java", "--version"], capture_output=True, text=True, check=True).stdout
    cpu = models[0] if models else platform.machine()
    return f"{cpu}, {os.cpu_count()} cores, {java.splitlines()[0]}, load {os.getloadavg()[0]:.1f}"
