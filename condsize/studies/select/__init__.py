"""The command ``select``, which finds the best standard unit for a duty, or the best tube for an existing shell.

``kinds`` gives the selector for each kind of condenser. The selectors share the other modules here:

- ``cases`` makes a spec of each operating case, and ``problem`` holds what one of them asks for.
- A ``family`` is a batch of units that differ only in their numbers.
- A ``trial`` puts a family to the ``checks`` of one case, judging it by its ``outputs``. ``candidates`` does so for
  every case.
- ``ranking`` puts units in order, ``listing`` describes them for the result, and ``save`` gives the spec of one.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.spec.spec import Spec
from condsize.spec.tables.cases import CaseTable
from condsize.spec.unused_tables import unused_table_notes
from condsize.studies.select.cases import specs_by_case
from condsize.studies.select.kinds import selector_for


def select_units(spec: Spec, cases: CaseTable | None = None) -> dict[str, Any]:
    """Return the best units that meet the duty and every limit, in every case.

    Parameters
    ----------
    spec : Spec
        The duty, with what to try and the limits under ``[select]``.
    cases : CaseTable, optional
        The operating cases that one unit must meet. The first is the design case.

    Returns
    -------
    dict
        The result of ``select``, in SI.

    Raises
    ------
    InputError
        If the input is wrong, or leads to too many units.
    NoSolutionError
        If no unit fits. It is a ``NoUnitFits``, with the near misses, unless no unit at all could do the duty.
    """
    specs = specs_by_case(spec, cases)
    with np.errstate(all="ignore"):
        result = selector_for(spec)(specs)
    if cases:
        result["assumptions"] += cases.notes
    result["assumptions"] += unused_table_notes(spec, "select")
    return result
