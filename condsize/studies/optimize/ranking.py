"""Rank the listed tubes that could be bought in place of an optimised one."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.case.catalog import changes_to_swap_tube
from condsize.case.tube import read_tube
from condsize.case.tube_list import available_tubes
from condsize.correlations.fins.flooding import HEAVY_FLOODING_FRACTION
from condsize.errors import CondsizeError
from condsize.geometry.catalog import CatalogTube
from condsize.results.alternatives import as_scalars
from condsize.results.batch import OK, SolvedBatch
from condsize.results.run import reader_with_changes
from condsize.results.together import run_together
from condsize.studies.optimize.objective import Objective, is_fin_key

# Outer diameters within this fraction count as one nominal size [-]. Nominal sizes lie 12 % or more apart.
SAME_SIZE_TOLERANCE = 0.04
# Where no tube is of the spec's size, those within this further fraction of the nearest are tried [-].
_NEAREST_SIZE_TOLERANCE = 0.005

_LISTED_SIZES = ("fin_pitch", "fin_height", "root_diameter", "inner_diameter")
_LISTED_WARNINGS = ("model-range", "heavy-flooding", "rib-range", "spine-range")


def rank_tubes(objective: Objective, variables: dict[str, Any]) -> list[dict[str, Any]]:
    """Solve the optimum again with each finned or enhanced tube of the spec's size, as that tube is sold.

    Parameters
    ----------
    objective : Objective
        The problem, whose measure ranks the tubes.
    variables : dict
        The optimum's variables in SI, by dotted key.

    Returns
    -------
    list of dict
        The result's ``catalog``, best first. It is empty if the spec's tube is plain.
    """
    spec = objective.spec
    # The tubesheet's holes are those of the spec's own tube: lower fins at the optimum do not make them smaller.
    spec_names_a_tube = "tube.catalog" in spec._values
    fins_of_spec = [key for key in variables if is_fin_key(key) and (spec_names_a_tube or key in spec._values)]
    reader = reader_with_changes(spec, {key: value for key, value in variables.items() if key not in fins_of_spec})
    with np.errstate(all="ignore"):
        tube = read_tube(reader)[0]
    if tube.type == "plain":
        return []

    entries = [entry for entry in available_tubes(reader) if entry.type != "plain"]
    entries = _of_nearest_size(entries, single_value(tube.outer_diameter))
    requests = [(spec, objective.held | variables | changes_to_swap_tube(reader, entry)) for entry in entries]
    rows = []
    for entry, run in zip(entries, run_together(requests, objective.command), strict=True):
        row = _unsolved_row(entry)
        if isinstance(run, CondsizeError):
            row |= {"status": run.code, "message": run.messages[0], "warnings": []}
        else:
            row |= _performance(objective, entry, run[0])
        rows.append(row)
    return sorted(rows, key=lambda row: _rank(row, objective.goal.sign))


def _of_nearest_size(entries: list[CatalogTube], outer_diameter: float) -> list[CatalogTube]:
    """Return the tubes of this outer diameter [m], or failing that those of the nearest one."""
    misfits = [abs(entry.outer_diameter / outer_diameter - 1) for entry in entries]
    nearest = min(misfits)
    max_misfit = SAME_SIZE_TOLERANCE if nearest <= SAME_SIZE_TOLERANCE else nearest + _NEAREST_SIZE_TOLERANCE
    return [entry for entry, misfit in zip(entries, misfits, strict=True) if misfit <= max_misfit]


def _unsolved_row(entry: CatalogTube) -> dict[str, Any]:
    """Return a tube's row with its name and sizes [m], and no performance."""
    return {
        "name": entry.name,
        "objective": None,
        "flooded_fraction": None,
        "flooded": False,
        **{f"{name}_m": entry.sizes.get(name) for name in _LISTED_SIZES},
        "outer_diameter_m": entry.outer_diameter,
    }


def _performance(objective: Objective, entry: CatalogTube, batch: SolvedBatch) -> dict[str, Any]:
    """Return the part of a tube's row that comes from its solution: the measure, flooding, status and warnings."""
    assert batch.unit is not None
    measures = objective.goal.with_derived_measures(as_scalars(batch.outputs), batch.unit.case.tube)
    columns = {name: np.atleast_1d(np.asarray(value, float)) for name, value in measures.items()}
    status = np.full(1, OK, object)
    objective.mark_broken_limits(columns, status)
    flooded_fraction = single_value(columns["flooded_fraction"]) if entry.finned else None
    warning_codes = {notice.code for notice in batch.warnings}
    return {
        "objective": single_value(columns[objective.goal.column]),
        "flooded_fraction": flooded_fraction,
        "flooded": bool(flooded_fraction and flooded_fraction > HEAVY_FLOODING_FRACTION),
        "status": str(status[0]),
        "warnings": [code for code in _LISTED_WARNINGS if code in warning_codes],
    }


def _rank(row: dict[str, Any], sign: int) -> tuple[bool, bool, bool, float]:
    """Return a row's sort key. The models overrate a wholly flooded tube, so it goes after all that are not."""
    is_unsolved = row["objective"] is None or np.isnan(row["objective"])
    breaks_a_limit = row["status"] != OK
    is_wholly_flooded = (row["flooded_fraction"] or 0) >= 1
    return is_unsolved, breaks_a_limit, is_wholly_flooded, 0 if is_unsolved else sign * row["objective"]
