"""The listed tubes that could take the place of an optimised one, best first."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.case.catalog import changes_to_swap_tube
from condsize.case.tube import read_tube
from condsize.case.tube_list import available_tubes
from condsize.correlations.fins.flooding import HEAVY_FLOODING_FRACTION
from condsize.errors import CondsizeError
from condsize.results.alternatives import as_scalars
from condsize.results.run import reader_with_changes
from condsize.results.together import run_together
from condsize.studies.optimize.objective import Objective

FIT = 0.04  # tubes within this share of a diameter count as of that size; nominal sizes lie 12 % or more apart
_SIZES = ("fin_pitch", "fin_height", "root_diameter", "inner_diameter")
_SHOWN_WARNINGS = ("model-range", "heavy-flooding", "rib-range", "spine-range")


def rank_tubes(objective: Objective, variables: dict[str, Any]) -> list[dict[str, Any]]:
    """Each finned or enhanced tube of the spec's outer diameter, or else of the nearest, tried as it is sold."""
    spec = objective.spec
    # The holes are those of the spec's own tube: lower fins at the optimum do not make them smaller.
    listed = "tube.catalog" in spec._values
    sizes = [key for key in variables if key.startswith("tube.fin_") and (listed or key in spec._values)]
    reader = reader_with_changes(spec, {key: value for key, value in variables.items() if key not in sizes})
    with np.errstate(all="ignore"):
        tube = read_tube(reader)[0]
    if tube.type == "plain":
        return []
    entries = [entry for entry in available_tubes(reader) if entry.type != "plain"]
    misfits = [abs(entry.outer_diameter / single_value(tube.outer_diameter) - 1) for entry in entries]
    most = FIT if min(misfits) <= FIT else min(misfits) + 0.005
    rows, entries = [], [entry for entry, misfit in zip(entries, misfits, strict=True) if misfit <= most]
    runs = [(spec, objective.held | variables | changes_to_swap_tube(reader, entry)) for entry in entries]
    for entry, run in zip(entries, run_together(runs, objective.command), strict=True):
        row: dict[str, Any] = {"name": entry.name, "objective": None, "flooded_fraction": None, "flooded": False}
        row |= {f"{name}_m": entry.sizes.get(name) for name in _SIZES} | {"outer_diameter_m": entry.outer_diameter}
        if isinstance(run, CondsizeError):
            rows.append(row | {"status": run.code, "message": run.messages[0], "warnings": []})
            continue
        solved = run[0]
        assert solved.unit is not None
        measures = objective.measures(as_scalars(solved.outputs), solved.unit.case.tube)
        columns = {name: np.atleast_1d(np.asarray(value, float)) for name, value in measures.items()}
        flooded = single_value(columns["flooded_fraction"]) if entry.finned else None
        codes = {notice.code for notice in solved.warnings}
        rows.append(
            row
            | {
                "objective": single_value(columns[objective.column]),
                "flooded_fraction": flooded,
                "flooded": bool(flooded and flooded > HEAVY_FLOODING_FRACTION),
                "status": str(objective.limited(columns, np.full(1, "ok", object))[0]),
                "warnings": [code for code in _SHOWN_WARNINGS if code in codes],
            }
        )

    def rank(row: dict[str, Any]) -> tuple[bool, bool, bool, float]:
        """The models overrate a wholly flooded tube, so its figure earns it no place."""
        unsolved = row["objective"] is None or np.isnan(row["objective"])
        wholly = (row["flooded_fraction"] or 0) >= 1
        return unsolved, row["status"] != "ok", wholly, 0 if unsolved else objective.sign * row["objective"]

    return sorted(rows, key=rank)
