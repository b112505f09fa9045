"""The table from each kind of condenser to the function that selects a unit of that kind."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

from condsize.case.kinds import kind_of
from condsize.case.reader import Reader
from condsize.spec.spec import Spec
from condsize.studies.select.air_cooled import select_air_cooler
from condsize.studies.select.cases import SpecsByCase
from condsize.studies.select.shell_and_tube import select_shell_and_tube

# Takes the spec of each operating case, and returns the result of ``select``.
Selector: TypeAlias = Callable[[SpecsByCase], dict[str, Any]]

# By condenser.type.
SELECTORS: dict[str, Selector] = {
    "shell-side": select_shell_and_tube,
    "in-tube-horizontal": select_shell_and_tube,
    "in-tube-vertical": select_shell_and_tube,
    "reflux": select_shell_and_tube,
    "air-cooled": select_air_cooler,
}


def selector_for(spec: Spec) -> Selector:
    """Return the selector for the kind of condenser that a spec describes."""
    return SELECTORS[kind_of(Reader(spec)).name]
