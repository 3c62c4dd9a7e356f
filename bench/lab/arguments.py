"""Types for command-line options."""

from argparse import ArgumentTypeError
from collections.abc import Callable, Collection


def some_of(choices: Collection[str]) -> Callable[[str], list[str]]:
    """A comma-separated list of the choices, in any letter case."""
    known = {choice.lower(): choice for choice in choices}

    def parse(text: str) -> list[str]:
        names = text.lower().split(",")
        for name in names:
            if name not in known:
                raise ArgumentTypeError(f"'{name}' is not one of {', '.join(choices)}")
        return [known[name] for name in names]

    return parse
