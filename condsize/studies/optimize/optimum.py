"""Run an optimisation, and put together its result: the optimum, its curves, its warnings and the Pareto front."""

from __future__ import annotations

from collections.abc import Mapping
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
from condsize.studies.optimize.fin_limits import find_fin_limits
from condsize.studies.optimize.objective import OUTSIDE_MODEL_RANGE, WHOLLY_FLOODED, Evaluation, Objective, is_fin_key
from condsize.studies.optimize.ranking import rank_tubes
from condsize.studies.optimize.reading import read_objective
from condsize.studies.optimize.robust import optimise_across_models
from condsize.studies.optimize.search import minimise_cost, survey_points

NEAR_BEST_FRACTION = 0.01  # by which the measure may be worse than the optimum, within the span ``near_best`` [-]
_FLAT_TOLERANCE = 1e-6  # the relative spread of a measure that the solver's own tolerance can explain [-]
_PARETO_TOLERANCE = 1e-9  # the relative saving in pumping power below which two designs count as equal [-]

_PARETO_COLUMNS = (
    "total_length_m",
    "tube_mass_kg",
    "pumping_power_W",
    "tube_count",
    "passes",
    "tube_length_m",
    "coolant_velocity_m_s",
)


def optimise(spec: Spec, exact: bool = False) -> dict[str, Any]:
    """Find the values of a spec's variables that give the best measure within the limits.

    The whole range is surveyed, and the best points are refined by ``search.minimise_cost``. Where low fins are
    varied, the search is repeated by the other physical models to find the fin with the least regret.

    Parameters
    ----------
    spec : Spec
        The condenser, with ``[optimize]``.
    exact : bool
        Whether the Honda-Nozu film of the best point is solved in full. The search itself always uses the fit.

    Returns
    -------
    dict
        The result of ``optimize``, in SI.

    Raises
    ------
    InputError
        If the spec is wrong.
    NoSolutionError
        If no point of the survey has a solution within the limits.
    """
    report_stage("Searching")
    objective, survey = _survey(read_objective(spec))
    goal = objective.goal
    position = minimise_cost(objective.cost_at, survey.positions, survey.cost)
    best = objective.evaluate(position[:, None])
    variables = {key: column[0].item() for key, column in best.values.items()}
    result = solve_single(spec, objective.command, exact, objective.held | variables)

    best_measure = best.columns[goal.column][0]
    datum = _datum(goal.measure, result)
    near_best_cost = best.cost[0] + NEAR_BEST_FRACTION * abs(best_measure - datum)
    across_models = optimise_across_models(objective, survey, best, datum)

    scans = {axis.key: objective.scan(position, variable) for variable, axis in enumerate(objective.axes)}
    keys_without_effect = [key for key, scan in scans.items() if _is_flat(scan)]
    bounds = {
        axis.key: bound.description
        for variable, axis in enumerate(objective.axes)
        if axis.key not in keys_without_effect and (bound := objective.bound_at(position, variable))
    }
    notices = _variable_notices(goal.measure, bounds, keys_without_effect)
    if objective.varies_low_fins:
        notices += _fin_notices(spec, variables, across_models["robust"], result["condensation_model"])

    return {
        "command": "optimize",
        "best": {"schema_version": RESULT_VERSION, **result},
        "variables": best.first_variables(),
        **across_models,
        "objective": {
            **goal.describe(),
            "value": result.get(goal.column, best_measure),
            "spec_value": objective.measure_of_spec(),
        },
        "fin_gap_m": best.columns["fin_gap_m"][0],
        "on_bound": bounds,
        "near_best": {
            key: _near_best_span(scan, key, near_best_cost) for key, scan in scans.items() if KEYS[key].is_numeric
        },
        "curves": {key: _curve(objective, scan, key) for key, scan in scans.items()},
        "pareto_size": objective.size_column,
        "pareto": _pareto_front(objective, survey, position),
        "catalog": rank_tubes(objective, variables) if objective.accepts_low_fins else [],
        "assumptions": objective.assumptions,
        "warnings": list_warnings(notices) + result["warnings"],
    }


def _survey(objective: Objective) -> tuple[Objective, Evaluation]:
    """Evaluate the whole range, and return the objective that was finally used with that survey.

    If the search's own rules leave no point at all, they are given up: first the model's range, and then the rule
    against wholly flooded fins. The result then carries the model's warning.
    """
    survey = objective.evaluate(survey_points(len(objective.axes)))
    if not survey.has_feasible_point and OUTSIDE_MODEL_RANGE in survey.columns["status"]:
        objective = replace(objective, stays_in_model_range=False, excludes_flooded=True)
        survey = objective.evaluate(survey.positions)
    if not survey.has_feasible_point and WHOLLY_FLOODED in survey.columns["status"]:
        objective = replace(objective, stays_in_model_range=False, excludes_flooded=False)
        survey = objective.evaluate(survey.positions)
    if not survey.has_feasible_point:
        raise NoSolutionError(objective.explain_infeasibility(survey))

    if WHOLLY_FLOODED in survey.columns["status"]:
        objective.assumptions.append(
            'Wholly flooded fins are left out, as the models overrate them; max_flooded_fraction = "100 %" under '
            "[optimize.limits] lets them in."
        )
    if objective.stays_in_model_range:
        objective.assumptions.append("Each model is kept within its range. A range under [optimize.vary] lifts that.")
    return objective, survey


def _datum(measure: str, result: Mapping[str, Any]) -> float:
    """Return the value from which a measure's size is reckoned when a percentage is taken of it, in its SI unit."""
    if measure == "saturation_temperature":  # its size is its rise over the coolant's inlet
        return float(result["inputs"]["coolant"]["inlet_temperature_K"])
    if measure == "overdesign":  # its size is the whole area, 1 + overdesign
        return -1
    return 0


def _variable_notices(measure: str, bounds: dict[str, str], keys_without_effect: list[str]) -> list[Notice]:
    """Return a warning for each variable that lies on a bound, and for each that has no effect on the measure."""
    on_bound = [
        Notice("optimum-on-bound", True, f"The best {key} lies on {bound}, so a better value may lie beyond it.")
        for key, bound in bounds.items()
    ]
    without_effect = [
        Notice("no-effect", True, f"Here {measure} does not depend on {key}, so the value shown is arbitrary.")
        for key in keys_without_effect
    ]
    return on_bound + without_effect


def _fin_notices(spec: Spec, variables: dict[str, Any], robust: dict[str, Any] | None, model: str) -> list[Notice]:
    """Return the warnings for fins that nobody makes, and for a model that has no best fin."""
    best_not_made = _fins_not_made_notice(spec, variables, "best")
    notices = [best_not_made]
    if robust and not best_not_made.applies_at():
        notices.append(_fins_not_made_notice(spec, robust["variables"], "recommended"))
    if model == "kumar":
        message = (
            "Kumar's correlation does not allow for flooding, so it rises with fin density without limit and has no "
            "true optimum. Use honda-nozu or rose."
        )
        notices.append(Notice("no-true-optimum", True, message))
    return notices


def _fins_not_made_notice(spec: Spec, variables: dict[str, Any], adjective: str) -> Notice:
    """Return a warning that applies if these variables give fins that are closer than any listed ones."""
    with np.errstate(all="ignore"):
        tube = read_tube(reader_with_changes(spec, variables))[0]
    sold, made = find_fin_limits(Reader(spec))
    message = (
        f"The {adjective} fins are closer than any in the catalogue, whose makers list {sold}. "
        "Ask your supplier whether they can be made."
    )
    return Notice("fins-not-made", tube.has_low_fins and not made.allows(tube), message)


def _is_flat(scan: Evaluation) -> bool:
    """Return whether the measure is the same at every feasible point of a scan, within the solver's tolerance."""
    costs = scan.cost[np.isfinite(scan.cost)]
    return len(costs) > 1 and bool(np.ptp(costs) <= _FLAT_TOLERANCE * np.abs(costs).max())


def _near_best_span(scan: Evaluation, key: str, max_cost: float) -> list[float]:
    """Return the ends, in SI, of the unbroken span of a variable round its best value that keeps within a cost."""
    order = np.argsort(scan.values[key])
    costs = scan.cost[order]
    values = scan.values[key][order]
    best = int(np.argmin(costs))
    too_costly = np.flatnonzero(costs > max_cost)
    first = too_costly[too_costly < best].max(initial=-1) + 1
    last = too_costly[too_costly > best].min(initial=len(costs)) - 1
    return [values[first], values[last]]


def _curve(objective: Objective, scan: Evaluation, key: str) -> dict[str, Array]:
    """Return one entry of the result's ``curves``."""
    return {
        "values": scan.values[key],
        "objective": objective.feasible_measure(scan),
        "flooded_fraction": scan.columns["flooded_fraction"],
    }


def _pareto_front(objective: Objective, survey: Evaluation, best_position: Array) -> list[dict[str, Any]]:
    """Return the designs that no other point tried beats in both size and pumping power, from the smallest up.

    The points are the optimum, the survey, and the survey again with the optimum's fins. There is no front for a
    rating, or where only the fins are varied.
    """
    is_fin_variable = np.array([is_fin_key(axis.key) for axis in objective.axes])
    if is_fin_variable.all() or objective.command != "design":
        return []
    optimum = best_position[:, None]
    survey_with_best_fins = np.where(is_fin_variable[:, None], optimum, survey.positions)
    refined = objective.evaluate(np.hstack([optimum, survey_with_best_fins]))
    columns = {name: np.concatenate([refined.columns[name], survey.columns[name]]) for name in _PARETO_COLUMNS}
    values = {key: np.concatenate([refined.values[key], survey.values[key]]) for key in survey.values}
    feasible = np.flatnonzero(np.isfinite(np.concatenate([refined.cost, survey.cost])))

    size, power = columns[objective.size_column], columns["pumping_power_W"]
    by_size = feasible[np.lexsort((power[feasible], size[feasible]))]
    least_power_of_smaller = np.minimum.accumulate(np.append(np.inf, power[by_size][:-1]))
    front = by_size[power[by_size] < least_power_of_smaller * (1 - _PARETO_TOLERANCE)]

    designs = []
    for point in front:
        design = {name: column[point] for name, column in columns.items()}
        design["tube_count"] = int(design["tube_count"])
        design["passes"] = int(design["passes"])
        design["variables"] = {key: column[point] for key, column in values.items()}
        designs.append(design)
    return designs
