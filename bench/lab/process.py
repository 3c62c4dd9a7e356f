"""What the kernel knows of a running process."""

import os
import time
from pathlib import Path
from subprocess import Popen

Process = Popen[bytes]


def processor_seconds(process: Process) -> float:
    """User and system time of all its threads, ended ones included."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def descriptors(process: Process) -> int:
    return len(os.listdir(f"/proc/{process.pid}/fd"))


def wait_until_idle(process: Process, most_seconds: int = 10) -> None:
    """Returns once it takes under a twentieth of a core, or when the time is up."""
    for _ in range(most_seconds * 2):
        before = processor_seconds(process)
        time.sleep(0.5)
        if processor_seconds(process) - before < 0.025:
            return


def reset_peak_resident(process: Process) -> None:
    Path(f"/proc/{process.pid}/clear_refs").write_text("5")


def machine_dials() -> int:
    """TCP connections attempted by all processes so far, whether they succeeded or not."""
    lines = Path("/proc/net/snmp").read_text().splitlines()
    names, values = (line.split() for line in lines if line.startswith("Tcp:"))
    return int(values[names.index("ActiveOpens")])
