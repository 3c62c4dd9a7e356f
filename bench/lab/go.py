"""The load generators that are written in Go."""

import functools
import subprocess
from pathlib import Path

from . import OUTPUT

SOURCES = Path(__file__).resolve().parents[1] / "generators"


@functools.cache
def program(name: str) -> Path:
    """Builds it, and returns its path."""
    binary = OUTPUT / "bin" / name
    command = ["go", "build", "-buildvcs=false", "-o", str(binary), f"./{name}"]
    subprocess.run(command, cwd=SOURCES, check=True)
    return binary
