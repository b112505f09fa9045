"""Each physical model's best fin, and the fin that loses least whichever of them is right."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.stage import report_stage
from condsize.studies.optimize.objective import Objective, Trials
from condsize.studies.optimize.search import minimise_cost

# These drain the fins by surface tension and know of flooding, so their optima mean something.
PHYSICAL = ("honda-nozu", "rose", "webb-rudy-kedzierski")
_MODEL = "model.condensation"
_TOLERANCE = 1e-4  # a hundredth of a per cent of regret


@dataclass(frozen=True)
class _Optimum:
    objective: Objective
    surveyed: Array  # the survey's costs
    best: Trials
    scale: float  # of which a regret is a share

    def regret(self, cost: Array) -> Array:
        return np.asarray((cost - self.best.cost[0]) / self.scale)


def _cost(objective: Objective, shares: Array) -> Array:
    return objective.evaluate(shares).cost


def across_models(objective: Objective, survey: Trials, best: Trials, datum: float) -> dict[str, Any]:
    """`by_model` and `robust`, and the models' curves. `survey` and `best` are those of the spec's own model."""
    keys = [axis.key for axis in objective.axes]
    nothing: dict[str, Any] = {"by_model": {}, "robust": None}
    if not objective.varies_fins or objective.model in ("fixed", "measured") or _MODEL in keys:
        return nothing
    optima = {}
    for name in PHYSICAL:
        own, costs, found = objective, survey.cost, best
        if name != objective.model:
            report_stage(f"Searching by {name}")
            own = replace(objective, held=objective.held | {_MODEL: name})
            if not np.isfinite(costs := _cost(own, survey.shares)).any():
                objective.assumptions.append(f"{name} is left out: no fin within its range meets the limits.")
                continue
            found = own.evaluate(minimise_cost(partial(_cost, own), survey.shares, costs, _TOLERANCE / 10)[:, None])
        optima[name] = _Optimum(own, costs, found, abs(found.columns[own.column][0] - datum) or 1.0)
    if not optima:
        return nothing

    def regrets(shares: Array) -> dict[str, Array]:
        return {name: each.regret(_cost(each.objective, shares)) for name, each in optima.items()}

    def worst(shares: Array) -> Array:
        """Plus one, so that the search's relative tolerance has something to be relative to."""
        return np.asarray(1 + np.max(list(regrets(shares).values()), axis=0))

    own_shares = np.hstack([each.best.shares for each in optima.values()])
    at_own = worst(own_shares)
    by_model = {
        name: {
            "variables": each.best.variables(),
            "objective": each.best.columns[objective.column][0],
            "flooded_fraction": each.best.columns["flooded_fraction"][0],
            "regret": max(at_own[index] - 1, 0) if np.isfinite(at_own[index]) else None,
            "warnings": each.best.codes(),
        }
        for index, (name, each) in enumerate(optima.items())
    }
    costs = np.append(1 + np.max([each.regret(each.surveyed) for each in optima.values()], axis=0), at_own)
    if not np.isfinite(costs).any():
        objective.assumptions.append("No fin meets the limits by all the models, so none is recommended across them.")
        return {"by_model": by_model, "robust": None}
    report_stage("Searching for the fin that suits every model")
    shares = minimise_cost(worst, np.hstack([survey.shares, own_shares]), costs, _TOLERANCE)

    there = {name: each.objective.evaluate(shares[:, None]) for name, each in optima.items()}
    lost = {name: max(float(optima[name].regret(trial.cost)[0]), 0) for name, trial in there.items()}
    first = next(iter(there.values()))
    robust = {
        "variables": first.variables(),
        "regret": max(lost.values()),
        "regret_percent": 100 * max(lost.values()),
        "regret_by_model": lost,
        "objective_by_model": {name: trial.columns[objective.column][0] for name, trial in there.items()},
        "fin_gap_m": first.columns["fin_gap_m"][0],
        "flooded_fraction": first.columns["flooded_fraction"][0],
        "on_bound": _bounds(optima, shares),
        "curves": {
            key: _curves(optima, shares, index) for index, key in enumerate(keys) if key.startswith("tube.fin_")
        },
    }
    return {"by_model": by_model, "robust": robust}


def _bounds(optima: dict[str, _Optimum], shares: Array) -> dict[str, str]:
    bounds: dict[str, str] = {}
    for name, each in optima.items():
        for index, axis in enumerate(each.objective.axes):
            if axis.key not in bounds and (bound := each.objective.bound(shares, index)):
                bounds[axis.key] = bound + f" (by {name})" * bound.startswith("the limit")
    return bounds


def _curves(optima: dict[str, _Optimum], shares: Array, variable: int) -> dict[str, Any]:
    """One variable over its range by each model, with the others at the recommended values."""
    cuts = {name: each.objective.cut(shares, variable) for name, each in optima.items()}
    objective, first = next(iter(optima.values())).objective, next(iter(cuts.values()))
    return {
        "values": first.values[objective.axes[variable].key],
        "objective_by_model": {name: objective.allowed(cut) for name, cut in cuts.items()},
        "flooded_fraction": first.columns["flooded_fraction"],
    }
