"""The best fins, velocity and passes for a spec."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.errors import NoSolutionError
from condsize.notices import Notice
from condsize.results.record import RESULT_VERSION
from condsize.results.run import list_warnings, reader_with_changes
from condsize.results.single import solve_single
from condsize.spec.keys import KEYS
from condsize.spec.spec import Spec
from condsize.stage import report_stage
from condsize.studies.optimize.fin_limits import closest_fins
from condsize.studies.optimize.objective import OUT_OF_RANGE, WHOLLY_FLOODED, Objective, Trials, read_objective
from condsize.studies.optimize.ranking import rank_tubes
from condsize.studies.optimize.robust import across_models
from condsize.studies.optimize.search import minimise_cost, survey_points

NEAR = 0.01


def _surveyed(objective: Objective) -> tuple[Objective, Trials]:
    """A rule of our own that would leave no point at all is given up; the result then has the model's warning."""
    survey = objective.evaluate(survey_points(len(objective.axes)))
    for status in (OUT_OF_RANGE, WHOLLY_FLOODED):
        if status in survey.columns["status"] and not np.isfinite(survey.cost).any():
            objective = replace(objective, keeps_in_range=False, avoids_flooding=status == OUT_OF_RANGE)
            survey = objective.evaluate(survey.shares)
    if not np.isfinite(survey.cost).any():
        raise NoSolutionError(objective.why_not(survey))
    if WHOLLY_FLOODED in survey.columns["status"]:
        objective.assumptions.append(
            'Wholly flooded fins are left out, as the models overrate them; max_flooded_fraction = "100 %" under '
            "[optimize.limits] lets them in."
        )
    if objective.keeps_in_range:
        objective.assumptions.append("Each model is kept within its range. A range under [optimize.vary] lifts that.")
    return objective, survey


def _not_made(spec: Spec, variables: dict[str, Any], which: str) -> Notice:
    with np.errstate(all="ignore"):
        tube = read_tube(reader_with_changes(spec, variables))[0]
    sold, made = closest_fins(Reader(spec))
    message = f"The {which} fins are closer than any in the catalogue, whose makers list {sold}. Ask yours."
    return Notice("fins-not-made", tube.has_low_fins and not made.allows(tube), message)


def optimise(spec: Spec, exact: bool = False) -> dict[str, Any]:
    """With `exact`, the search still uses the fast path, and the best point is then solved in full."""
    report_stage("Searching")
    objective, survey = _surveyed(read_objective(spec))
    shares = minimise_cost(lambda shares: objective.evaluate(shares).cost, survey.shares, survey.cost)
    best = objective.evaluate(shares[:, None])
    variables = {key: column[0].item() for key, column in best.values.items()}
    result = solve_single(spec, objective.command, exact, objective.held | variables)
    # A per cent of a temperature is taken of its rise over the coolant, and of an overdesign, of the area.
    datum = {"saturation_temperature": result["inputs"]["coolant"]["inlet_temperature_K"], "overdesign": -1}
    scale = abs(best.columns[objective.column][0] - datum.get(objective.name, 0))
    across = across_models(objective, survey, best, datum.get(objective.name, 0))
    cuts = {axis.key: objective.cut(shares, index) for index, axis in enumerate(objective.axes)}
    idle = [key for key, cut in cuts.items() if _is_level(cut)]
    bounds = {
        axis.key: bound
        for index, axis in enumerate(objective.axes)
        if axis.key not in idle and (bound := objective.bound(shares, index))
    }
    notices = [
        Notice("optimum-on-bound", True, f"The best {key} lies on {bound}, so it is no free optimum.")
        for key, bound in bounds.items()
    ]
    notices += [
        Notice("no-effect", True, f"Here {objective.name} does not depend on {key}, so the value shown is arbitrary.")
        for key in idle
    ]
    if objective.varies_fins:
        notices.append(_not_made(spec, variables, "best"))
        if across["robust"] and not notices[-1].applies_at():
            notices.append(_not_made(spec, across["robust"]["variables"], "recommended"))
    if result["condensation_model"] == "kumar" and objective.varies_fins:
        message = (
            "Kumar's correlation knows no flooding: it rises with fin density for ever, and has no true optimum. "
            "Use honda-nozu or rose."
        )
        notices.append(Notice("no-true-optimum", True, message))
    return {
        "command": "optimize",
        "best": {"schema_version": RESULT_VERSION, **result},
        "variables": best.variables(),
        **across,
        "objective": {
            "name": objective.name,
            "sense": "minimize" if objective.sign > 0 else "maximize",
            "value": result.get(objective.column, best.columns[objective.column][0]),
            "spec_value": objective.of_spec(),
        },
        "fin_gap_m": best.columns["fin_gap_m"][0],
        "on_bound": bounds,
        "near_best": {
            key: _near_best(cut, key, best.cost[0] + NEAR * scale) for key, cut in cuts.items() if KEYS[key].is_numeric
        },
        "curves": {
            key: {
                "values": cut.values[key],
                "objective": objective.allowed(cut),
                "flooded_fraction": cut.columns["flooded_fraction"],
            }
            for key, cut in cuts.items()
        },
        "pareto_size": objective.size_column,
        "pareto": _pareto(objective, survey, shares),
        "catalog": rank_tubes(objective, variables) if objective.low_fins else [],
        "assumptions": objective.assumptions,
        "warnings": list_warnings(notices) + result["warnings"],
    }


def _is_level(cut: Trials) -> bool:
    """Within the solver's tolerance."""
    cost = cut.cost[np.isfinite(cut.cost)]
    return len(cost) > 1 and bool(np.ptp(cost) <= 1e-6 * np.abs(cost).max())


def _near_best(cut: Trials, key: str, most: float) -> list[float]:
    """The unbroken span round the best value whose cost is at most `most`."""
    order = np.argsort(cut.values[key])
    cost, values = cut.cost[order], cut.values[key][order]
    worse, middle = np.flatnonzero(cost > most), int(np.argmin(cost))
    return [
        values[worse[worse < middle].max(initial=-1) + 1],
        values[worse[worse > middle].min(initial=len(cost)) - 1],
    ]


def _pareto(objective: Objective, survey: Trials, best: Array) -> list[dict[str, Any]]:
    """Designs that nothing tried beats in both size and pumping power: the survey, and the same with the best fins."""
    fins = np.array([axis.key.startswith("tube.fin_") for axis in objective.axes])
    if fins.all() or objective.command != "design":
        return []
    refined = objective.evaluate(np.hstack([best[:, None], np.where(fins[:, None], best[:, None], survey.shares)]))
    size = objective.size_column
    shown = (
        "total_length_m",
        "tube_mass_kg",
        "pumping_power_W",
        "tube_count",
        "passes",
        "tube_length_m",
        "coolant_velocity_m_s",
    )
    columns = {name: np.concatenate([refined.columns[name], survey.columns[name]]) for name in shown}
    values = {key: np.concatenate([refined.values[key], survey.values[key]]) for key in survey.values}
    feasible = np.flatnonzero(np.isfinite(np.concatenate([refined.cost, survey.cost])))
    order = feasible[np.lexsort((columns["pumping_power_W"][feasible], columns[size][feasible]))]
    power = columns["pumping_power_W"][order]
    front = order[power < np.minimum.accumulate(np.append(np.inf, power[:-1])) * (1 - 1e-9)]
    return [
        {name: int(column[i]) if name in ("tube_count", "passes") else column[i] for name, column in columns.items()}
        | {"variables": {key: column[i] for key, column in values.items()}}
        for i in front
    ]
