r"""The best fin by each physical model, and the fin that loses least whichever of the models is right.

The recommended fin is that of minimax regret. The regret of a choice x under model m is

.. math::
    r_m(x) = \frac{f_m(x) - f_m(x_m^*)}{s_m}

where :math:`f_m` is the signed measure by that model, :math:`x_m^*` is the model's own optimum, and :math:`s_m` is the
size of the measure at that optimum. The search minimises the largest :math:`r_m`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.stage import report_stage
from condsize.studies.optimize.objective import MODEL_KEY, Evaluation, Objective, is_fin_key
from condsize.studies.optimize.search import minimise_cost

# These models drain the fins by surface tension and allow for flooding, so their optima have a physical meaning.
PHYSICAL_MODELS = ("honda-nozu", "rose", "webb-rudy-kedzierski")

_REGRET_TOLERANCE = 1e-4  # a hundredth of a per cent [-]
_OPTIMUM_TOLERANCE = _REGRET_TOLERANCE / 10  # of each model's own optimum, from which regrets are measured [-]


@dataclass(frozen=True)
class _ModelOptimum:
    """The optimum by one model.

    Attributes
    ----------
    objective : Objective
        The problem with this model.
    survey_costs : Array
        The signed measure at the survey's positions, in the measure's SI unit.
    best : Evaluation
        The optimum, as one point.
    scale : float
        The size of the measure there, of which a regret is a fraction, in the same unit.
    """

    objective: Objective
    survey_costs: Array
    best: Evaluation
    scale: float

    def regret(self, cost: Array) -> Array:
        """Return the fraction [-] by which these costs are worse than the optimum."""
        return np.asarray((cost - self.best.cost[0]) / self.scale)


def optimise_across_models(objective: Objective, survey: Evaluation, best: Evaluation, datum: float) -> dict[str, Any]:
    """Return each physical model's optimum, and the choice with the least regret.

    Parameters
    ----------
    objective : Objective
        The problem. A sentence is added to its assumptions for each search that finds nothing.
    survey, best : Evaluation
        The survey and the optimum by the spec's own model.
    datum : float
        The value from which the measure's size is reckoned, in its SI unit.

    Returns
    -------
    dict
        The result's ``by_model`` and ``robust``. They are empty and None unless low fins are varied under a theory.
        ``robust`` is also None if no fin meets the limits by all the models.
    """
    varies_model = any(axis.key == MODEL_KEY for axis in objective.axes)
    applies = objective.varies_low_fins and objective.spec_model not in ("fixed", "measured") and not varies_model
    optima = _optimum_by_each_model(objective, survey, best, datum) if applies else {}
    if not optima:
        return {"by_model": {}, "robust": None}

    optimum_positions = np.hstack([optimum.best.positions for optimum in optima.values()])
    costs_at_optima = _minimax_cost(optima, optimum_positions)
    by_model = {
        model: _describe_optimum(optimum, cost)
        for (model, optimum), cost in zip(optima.items(), costs_at_optima, strict=True)
    }

    survey_costs = 1 + np.max([optimum.regret(optimum.survey_costs) for optimum in optima.values()], axis=0)
    known_positions = np.hstack([survey.positions, optimum_positions])
    known_costs = np.append(survey_costs, costs_at_optima)
    if not np.isfinite(known_costs).any():
        objective.assumptions.append("No fin meets the limits by all the models, so none is recommended across them.")
        return {"by_model": by_model, "robust": None}
    report_stage("Searching for the fin that suits every model")
    position = minimise_cost(partial(_minimax_cost, optima), known_positions, known_costs, _REGRET_TOLERANCE)
    return {"by_model": by_model, "robust": _describe_recommendation(objective, optima, position)}


def _optimum_by_each_model(
    objective: Objective, survey: Evaluation, best: Evaluation, datum: float
) -> dict[str, _ModelOptimum]:
    """Repeat the search with each physical model, leaving out any by which no point is feasible."""
    optima = {}
    for model in PHYSICAL_MODELS:
        if model == objective.spec_model:
            model_objective, survey_costs, model_best = objective, survey.cost, best
        else:
            report_stage(f"Searching by {model}")
            model_objective = replace(objective, held=objective.held | {MODEL_KEY: model})
            survey_costs = model_objective.cost_at(survey.positions)
            if not np.isfinite(survey_costs).any():
                objective.assumptions.append(f"{model} is left out: no fin within its range meets the limits.")
                continue
            position = minimise_cost(model_objective.cost_at, survey.positions, survey_costs, _OPTIMUM_TOLERANCE)
            model_best = model_objective.evaluate(position[:, None])
        scale = abs(model_best.columns[objective.goal.column][0] - datum) or 1.0
        optima[model] = _ModelOptimum(model_objective, survey_costs, model_best, scale)
    return optima


def _minimax_cost(optima: dict[str, _ModelOptimum], positions: Array) -> Array:
    """Return 1 plus the largest regret [-] at each position. The 1 gives the search's relative tolerance a scale."""
    regrets = [optimum.regret(optimum.objective.cost_at(positions)) for optimum in optima.values()]
    return np.asarray(1 + np.max(regrets, axis=0))


def _describe_optimum(optimum: _ModelOptimum, minimax_cost: float) -> dict[str, Any]:
    """Return one entry of ``by_model``. Its regret is None if another model excludes this optimum."""
    best = optimum.best
    return {
        "variables": best.first_variables(),
        "objective": best.columns[optimum.objective.goal.column][0],
        "flooded_fraction": best.columns["flooded_fraction"][0],
        "regret": max(minimax_cost - 1, 0) if np.isfinite(minimax_cost) else None,
        "warnings": best.first_warning_codes(),
    }


def _describe_recommendation(objective: Objective, optima: dict[str, _ModelOptimum], position: Array) -> dict[str, Any]:
    """Return the result's ``robust``: the choice at this position, as each model sees it."""
    evaluations = {model: optimum.objective.evaluate(position[:, None]) for model, optimum in optima.items()}
    regrets = {model: max(float(optima[model].regret(point.cost)[0]), 0) for model, point in evaluations.items()}
    first = next(iter(evaluations.values()))  # for what does not depend on the model
    return {
        "variables": first.first_variables(),
        "regret": max(regrets.values()),
        "regret_percent": 100 * max(regrets.values()),
        "regret_by_model": regrets,
        "objective_by_model": {model: point.columns[objective.goal.column][0] for model, point in evaluations.items()},
        "fin_gap_m": first.columns["fin_gap_m"][0],
        "flooded_fraction": first.columns["flooded_fraction"][0],
        "on_bound": _describe_bounds(optima, position),
        "curves": {
            axis.key: _curves_by_model(objective, optima, position, variable)
            for variable, axis in enumerate(objective.axes)
            if is_fin_key(axis.key)
        },
    }


def _describe_bounds(optima: dict[str, _ModelOptimum], position: Array) -> dict[str, str]:
    """Return what stops each variable that is not free at this position, naming the first model by which it does."""
    descriptions: dict[str, str] = {}
    for model, optimum in optima.items():
        for variable, axis in enumerate(optimum.objective.axes):
            if axis.key not in descriptions and (bound := optimum.objective.bound_at(position, variable)):
                descriptions[axis.key] = f"{bound.description} (by {model})" if bound.is_limit else bound.description
    return descriptions


def _curves_by_model(
    objective: Objective, optima: dict[str, _ModelOptimum], position: Array, variable: int
) -> dict[str, Any]:
    """Return the measure by each model over the range of one variable, with the others at ``position``."""
    scans = {model: optimum.objective.scan(position, variable) for model, optimum in optima.items()}
    first = next(iter(scans.values()))
    return {
        "values": first.values[objective.axes[variable].key],
        "objective_by_model": {model: objective.feasible_measure(scan) for model, scan in scans.items()},
        "flooded_fraction": first.columns["flooded_fraction"],
    }
