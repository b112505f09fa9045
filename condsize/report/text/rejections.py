"""This module says why ``select`` rejected a unit or a tube."""

from __future__ import annotations

from condsize.notices import in_other_units
from condsize.report.blocks import Data
from condsize.spec.quantities import Units

_MAX_REASONS_SHOWN = 2


def rejection_text(candidate: Data, units: Units) -> str:
    """Return the worst limits that a candidate breaks, after the name of its tube if the search chose one."""
    reasons = candidate["reasons"]
    clauses = [in_other_units(reason["message"], units) for reason in reasons[:_MAX_REASONS_SHOWN]]
    if len(reasons) > _MAX_REASONS_SHOWN:
        clauses.append(f"and {len(reasons) - _MAX_REASONS_SHOWN} more")
    text = "; ".join(clauses)
    return f"{candidate['tube']}: {text}" if "tube.catalog" in candidate["overrides"] else text
