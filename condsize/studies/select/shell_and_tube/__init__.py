"""Select a shell-and-tube unit, with the fluid on either side, or new tubes for an existing one.

``reading`` and ``tubes`` read the problem. For a new unit, ``grid`` and ``spacings`` lay out the standard sizes,
``search`` tries them, and ``new_unit`` gives the answer. ``retube`` gives it for an existing shell.
"""

from __future__ import annotations

from typing import Any

from condsize.studies.select.cases import SpecsByCase, read_problems
from condsize.studies.select.shell_and_tube.new_unit import select_new_unit
from condsize.studies.select.shell_and_tube.reading import read_selection_problem
from condsize.studies.select.shell_and_tube.retube import select_new_tubes


def select_shell_and_tube(specs: SpecsByCase) -> dict[str, Any]:
    """Return the result of ``select`` for these cases: new tubes if the spec describes a unit, and else a new unit."""
    problems = read_problems(specs, read_selection_problem)
    return select_new_tubes(problems) if problems[0].is_retubing else select_new_unit(problems)
