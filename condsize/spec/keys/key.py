"""This module defines ``Key``, the declaration of one key of a spec, and shorthands for the commonest keys."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Key:
    """The declaration of one key of a spec.

    Attributes
    ----------
    kind : str
        A kind of quantity, such as "temperature" or "count", which decides the units that are accepted. Otherwise it
        is "text", "choice", "flag" (true or false) or "file" (a path, which is looked for beside the spec).
    example : str
        A typical value, as a user would write it but without quotation marks. Messages offer it for a missing key.
    help : str
        What the key means and what its default is, in Markdown. The reference page and an editor's tooltip show it, so
        it must make sense with no other key's help beside it.
    low, high : float
        The bounds of a number, in SI units. They are wide, and are meant only to catch a mistaken unit.
    choices : tuple of str
        The values that a choice may take.
    parser : callable or None
        For a value with a grammar of its own, the function that reads it. It takes the raw value and whether bare
        floats are SI, returns a text that holds the value, and raises ``Unreadable`` for a bad one.
    entry_key : str
        For a list, the key by whose rules each entry is read; otherwise empty.
    """

    kind: str
    example: str
    help: str
    low: float = 0.0
    high: float = math.inf
    choices: tuple[str, ...] = ()
    parser: Callable[[object, bool], str] | None = None
    entry_key: str = ""

    @property
    def is_numeric(self) -> bool:
        """Return whether the key holds a number, so that the points of one batch may differ in it."""
        return self.kind not in ("text", "file", "choice", "flag")


def choice_key(choices: Iterable[str], help: str) -> Key:
    """Return a key that takes one of these choices. The first serves as its example."""
    names = tuple(choices)
    return Key("choice", names[0], help, choices=names)


def temperature_key(example: str, help: str) -> Key:
    """Return a key that takes a temperature from 1 to 1500 K."""
    return Key("temperature", example, help, low=1, high=1500)


def coefficient_key(example: str, help: str) -> Key:
    """Return a key that takes a heat-transfer coefficient from 10 to 10⁹ W/m²K."""
    return Key("coefficient", example, help, low=10, high=1e9)
