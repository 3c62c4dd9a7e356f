"""Runs a program of bench/generators."""

import json
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import IO, Any

from lab import go


@dataclass(frozen=True)
class Generator:
    name: str
    commands: IO[bytes]
    reports: IO[bytes]

    def report(self) -> Any:
        """Waits for its next report. Each generator bounds that wait itself."""
        line = self.reports.readline()
        if not line:
            raise RuntimeError(f"The generator {self.name} has failed.")
        return json.loads(line)

    def command(self) -> Any:
        """Moves it to its next step, and returns its report."""
        with suppress(BrokenPipeError):
            self.commands.write(b"\n")
        return self.report()


@contextmanager
def generator(name: str, **options: object) -> Iterator[Generator]:
    """Kills it on leaving, so that all its connections close together."""
    flags = [f"-{option.replace('_', '-')}={value}" for option, value in options.items()]
    command = [str(go.program(name)), *flags]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, bufsize=0) as process:
        assert process.stdin and process.stdout
        try:
            yield Generator(name, process.stdin, process.stdout)
        finally:
            process.kill()
