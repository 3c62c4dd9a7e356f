"""A memory limit like a container's."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

ROOT = Path("/sys/fs/cgroup")


@dataclass(frozen=True)
class MemoryCgroup:
    folder: Path

    def wrapper(self) -> list[str]:
        """Runs the command that follows it inside the cgroup."""
        return ["sh", "-c", 'echo $$ >"$0/cgroup.procs" && exec "$@"', str(self.folder)]

    def kills(self) -> int:
        """How many processes the kernel has killed at the limit."""
        for name in ("memory.oom_control", "memory.events"):
            if (self.folder / name).exists():
                counts = dict(map(str.split, (self.folder / name).read_text().splitlines()))
                return int(counts.get("oom_kill", 0))
        return 0


@contextmanager
def memory_cgroup(limit_bytes: int) -> Iterator[MemoryCgroup | None]:
    """A child of this process's own cgroup, removed on leaving; None where none can be made."""
    parent, limit_file = _own_cgroup()
    folder = parent / f"rouse-overload-{os.getpid()}"
    try:
        cgroup = None
        with suppress(OSError):
            if (parent / "cgroup.procs").exists():
                folder.mkdir()
                (folder / limit_file).write_text(str(limit_bytes))
                cgroup = MemoryCgroup(folder)
                _forbid_swap(folder)
        yield cgroup
    finally:
        if folder.exists():
            folder.rmdir()


def _own_cgroup() -> tuple[Path, str]:
    """Its folder, and the name of the limit in its version of cgroups."""
    lines = Path("/proc/self/cgroup").read_text().splitlines()
    paths = {kind: path.lstrip("/") for _, kind, path in (line.split(":", 2) for line in lines)}
    if "memory" in paths:
        return ROOT / "memory" / paths["memory"], "memory.limit_in_bytes"
    return ROOT / paths.get("", ""), "memory.max"


def _forbid_swap(folder: Path) -> None:
    for name in ("memory.swappiness", "memory.swap.max"):
        if (folder / name).exists():
            (folder / name).write_text("0")
