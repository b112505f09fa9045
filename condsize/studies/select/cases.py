"""The operating cases that one unit must meet. Each row of a table of cases becomes a spec of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from condsize.errors import CondsizeError, InputError
from condsize.notices import prefix_message
from condsize.spec.spec import Spec, read_spec, with_values
from condsize.spec.tables.cases import CaseTable
from condsize.studies.select.problem import SelectionProblem

# The spec of each case by its name, with the design case first.
SpecsByCase: TypeAlias = dict[str, Spec]

MAX_CASES = 50

# The keys that a case may change begin with one of these. The others describe the unit itself.
_OPERATING_KEYS = (
    "duty.",
    "fluid.",
    "coolant.",
    "model.",
    "bundle.margin",
    "bundle.cleanliness",
    "bundle.plugged_tubes",
)


def specs_by_case(spec: Spec, cases: CaseTable | None) -> SpecsByCase:
    """Return the spec of each operating case.

    Parameters
    ----------
    spec : Spec
        What the cases have in common.
    cases : CaseTable or None
        A row for each case, named by its first label. With no table there is one case, whose name is empty.

    Returns
    -------
    dict of Spec

    Raises
    ------
    InputError
        If the table has too many rows, lacks a value, or changes the unit itself.
    """
    if cases is None:
        return {"": spec}
    cases = cases.resolved_for(read_spec(spec, {"sweep": None}))
    _check_table(cases)
    labels = next(iter(cases.labels.values()), np.full(cases.count, ""))
    specs: SpecsByCase = {}
    for row, label in enumerate(labels.tolist()):
        name = " ".join(label.split()) or f"case {row + 1}"
        if name in specs:
            name = f"{name} ({row + 1})"
        values = {key: column[row].item() for key, column in cases.values.items() if not cases.is_blank[key][row]}
        specs[name] = with_values(spec, values)
    return specs


def _check_table(cases: CaseTable) -> None:
    if cases.count > MAX_CASES:
        raise InputError(f"`select` takes up to {MAX_CASES} cases, and there are {cases.count:,}. Keep the extremes.")
    problems = [
        f"The cases give {key}, which belongs to the one unit that meets them all. Move it to the spec."
        for key in cases.values
        if not key.startswith(_OPERATING_KEYS)
    ]
    problems += [f"{message} Every case needs its values: fill it in." for message in cases.unusable_rows.values()]
    if problems:
        raise InputError(problems)


@contextmanager
def errors_named_for_case(name: str) -> Iterator[None]:
    """Put the case's name, if it has one, before each message of an error that is raised in the ``with`` block."""
    try:
        yield
    except CondsizeError as error:
        if not name:
            raise
        messages = [prefix_message(f"In {name}: ", message) for message in error.messages]
        raise type(error)(messages, key=error.key) from None


def read_problems(specs: SpecsByCase, read: Callable[[Spec, bool], SelectionProblem]) -> list[SelectionProblem]:
    """Read the problem of each case.

    Parameters
    ----------
    specs : dict of Spec
        The spec of each case.
    read : callable
        Takes a spec, and whether it may leave its condensing pressure to float. Only the first case may not.

    Returns
    -------
    list of SelectionProblem
        The first is the design case, which directs the search. It keeps the tubes that every case can use, where there
        are any.
    """
    problems: list[SelectionProblem] = []
    for name, spec in specs.items():
        pressure_may_float = bool(problems)
        with errors_named_for_case(name):
            problems.append(replace(read(spec, pressure_may_float), name=name))
    design, *others = problems
    for other in others:
        design.tubes_left_out.update(other.tubes_left_out)
        if common_tubes := [tube for tube in design.tubes if other.tube_named(tube.name)]:
            design.tubes[:] = common_tubes
    return problems
