"""What the table of keys says of one key."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Key:
    """`kind` is a kind of quantity, or "text", "file", "choice" or "flag".

    The bounds are SI and catch slips of unit. A file is found beside the spec.
    """

    kind: str
    example: str
    help: str
    low: float = 0.0
    high: float = math.inf
    choices: tuple[str, ...] = ()
    # For a value with a grammar of its own: from (raw, floats_are_si) to a text that holds it. Raises Unreadable.
    parser: Callable[[object, bool], str] | None = None
    entry_key: str = ""  # for a list, the key as which each entry is read

    @property
    def is_numeric(self) -> bool:
        return self.kind not in ("text", "file", "choice", "flag")


def choice(choices: object, help: str) -> Key:
    assert isinstance(choices, tuple | dict)
    return Key("choice", next(iter(choices)), help, choices=tuple(choices))


def temperature(example: str, help: str) -> Key:
    return Key("temperature", example, help, 1, 1500)


def coefficient(example: str, help: str) -> Key:
    return Key("coefficient", example, help, 10, 1e9)
