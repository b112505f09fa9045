"""The spec of a chosen unit, which ``select --save`` writes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from condsize.errors import CondsizeError
from condsize.results.run import run_one
from condsize.spec.spec import Spec, read_spec
from condsize.spec.tables.cases import CaseTable
from condsize.studies.select.cases import specs_by_case


def chosen_spec(spec: Spec, overrides: Mapping[str, Any], cases: CaseTable | None) -> Spec:
    """Return a spec with which ``rate`` gives a unit that ``select`` chose.

    Parameters
    ----------
    spec : Spec
        The spec of the selection.
    overrides : mapping
        The unit's ``overrides`` from the result, in SI.
    cases : CaseTable or None
        The operating cases. If the spec leaves a part of its duty to them, it takes the values of the first.

    Returns
    -------
    Spec
    """
    without_case = read_spec(spec, overrides)
    if cases is None:
        return without_case
    first_case = next(iter(specs_by_case(spec, cases).values()))
    with_case = read_spec(first_case, overrides)
    try:
        stands_alone = _unknown_of_rating(without_case) == _unknown_of_rating(with_case)
    except CondsizeError:
        stands_alone = False
    return without_case if stands_alone else with_case


def _unknown_of_rating(spec: Spec) -> str:
    """Rate a spec, and return what it was solved for."""
    unit = run_one(spec, "rate", {})[0].unit
    assert unit is not None
    return unit.case.unknown
