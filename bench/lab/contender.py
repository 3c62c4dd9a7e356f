"""A running proxy under one kind of traffic."""

from dataclasses import dataclass, field
from statistics import median
from typing import Any, NamedTuple

from . import Lab
from .process import Process, processor_seconds
from .rouse import Rouse
from .traffic import Answers, Traffic

WARM_UP_SECONDS = 30
WARM_UP_STEP = 2
QUIET_COMPILERS = 0.02


class Round(NamedTuple):
    answers: Answers
    processor_seconds: float


@dataclass
class Contender:
    lab: Lab
    traffic: Traffic
    port: int
    process: Process
    rounds: list[Round] = field(default_factory=list)

    def load(self, seconds: int) -> Answers:
        """Sends traffic that is not recorded."""
        return self.traffic.send(self.lab, self.port, seconds)

    def run_round(self) -> None:
        before = processor_seconds(self.process)
        answers = self.load(self.lab.arguments.seconds)
        if not answers.requests:
            raise RuntimeError("No request was answered in a whole round.")
        self.rounds.append(Round(answers, processor_seconds(self.process) - before))

    def rate(self) -> float:
        return median(each.answers.rate for each in self.rounds)

    def microseconds_per_request(self) -> float:
        return median(each.processor_seconds / each.answers.requests for each in self.rounds) * 1e6

    def shares_of(self, other: "Contender") -> list[float]:
        """The ratio of their rates within each round."""
        pairs = zip(self.rounds, other.rounds, strict=True)
        return [ours.answers.rate / theirs.answers.rate for ours, theirs in pairs]


def start_rouse(lab: Lab, objects: list[Any], **options: Any) -> Rouse:
    """`rouse proxy`, or with --ear the EAR in the proxy role."""
    return Rouse(lab, "rouse", objects, command="run" if lab.arguments.ear else "proxy", **options)


def rouse_label(lab: Lab) -> str:
    return "the EAR" if lab.arguments.ear else "`rouse proxy`"


def warm_up(rouse: Rouse, contender: Contender) -> None:
    """Loads it until the JVM's compilers are quiet for two steps, or the time is up."""
    most = contender.lab.arguments.warm_up
    quiet_steps = 0
    for _ in range(0, WARM_UP_SECONDS if most is None else most, WARM_UP_STEP):
        before = rouse.compile_seconds()
        contender.load(WARM_UP_STEP)
        quiet = abs(rouse.compile_seconds() - before) < WARM_UP_STEP * QUIET_COMPILERS
        quiet_steps = quiet_steps + 1 if quiet else 0
        if quiet_steps == 2:
            return
