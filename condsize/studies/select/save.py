"""The spec of a chosen unit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from condsize.errors import CondsizeError
from condsize.results.run import run_one
from condsize.spec.spec import Spec, read_spec
from condsize.spec.tables.cases import CaseTable
from condsize.studies.select.cases import case_specs


def chosen_spec(spec: Spec, overrides: Mapping[str, Any], cases: CaseTable | None) -> Spec:
    """A spec that leaves a part of its duty to the cases takes that of the first."""
    chosen = read_spec(spec, overrides)
    if cases is None:
        return chosen
    first = read_spec(next(iter(case_specs(spec, cases).values())), overrides)
    try:
        alone, in_first = (run_one(each, "rate", {})[0].unit for each in (chosen, first))
    except CondsizeError:
        return first
    return chosen if alone and in_first and alone.case.unknown == in_first.case.unknown else first
